//! Runs the examples' code, and the outside tools that it is compared with.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::tool::Failure;

/// The function that prints a file.
pub type Printer = fn(&[u8], &mut dyn Write) -> Result<(), Failure>;

/// What is printed, and the message that follows it if there is one.
pub fn attempt(print: Printer, file: &[u8]) -> (String, Option<String>) {
    let mut out = Vec::new();
    let failure = print(file, &mut out).err().map(|failure| failure.to_string());
    (String::from_utf8(out).unwrap(), failure)
}

/// What is printed for a good file.
#[track_caller]
pub fn printed(print: Printer, file: &[u8]) -> String {
    let (text, failure) = attempt(print, file);
    assert_eq!(failure, None);
    text
}

/// The message for a bad file.
#[track_caller]
pub fn complaint(print: Printer, file: &[u8]) -> String {
    attempt(print, file).1.expect("expected a failure")
}

/// A copy of `file` with `bytes` at `offset`.
pub fn patched(file: &[u8], offset: usize, bytes: &[u8]) -> Vec<u8> {
    let mut file = file.to_vec();
    file[offset..][..bytes.len()].copy_from_slice(bytes);
    file
}

/// Compares line by line, to report the first difference and not two whole listings.
#[track_caller]
pub fn assert_same_lines(ours: &str, theirs: &str, subject: &str) {
    for (ours, theirs) in ours.lines().zip(theirs.lines()) {
        assert_eq!(ours, theirs, "{subject}");
    }
    assert_eq!(ours.lines().count(), theirs.lines().count(), "{subject}");
}

/// A folder of one test's own, in which outside tools run.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new(test: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("examples").join(test);
        fs::create_dir_all(&folder).unwrap();
        Self(folder)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.join(name)).unwrap()
    }

    /// The output of a command whose words are separated by spaces.
    #[track_caller]
    pub fn run(&self, command: &str) -> String {
        let mut words = command.split_whitespace();
        let output = Command::new(words.next().unwrap()).args(words).current_dir(&self.0).env("LC_ALL", "C").output();
        let output = output.unwrap_or_else(|error| panic!("cannot run `{command}`: {error}"));
        assert!(output.status.success(), "`{command}` failed: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}
