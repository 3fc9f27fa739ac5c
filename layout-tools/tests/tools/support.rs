//! Models, files and processes for the tests.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use layout_core::Layout;
use layout_tools::{Compiler, DiffOptions, Model, Style, diff};
use tempfile::TempDir;

pub fn model(layouts: &[&'static Layout]) -> Model {
    Model::from_layouts(layouts).unwrap()
}

pub fn compiler_named(program: &str) -> Compiler {
    let mut compiler = Compiler::default();
    compiler.program = Some(program.into());
    compiler
}

pub fn hex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

/// Compares a report with text that starts on the line after its opening quote.
#[track_caller]
pub fn assert_text(actual: &str, expected: &str) {
    assert!(actual == expected.strip_prefix('\n').unwrap_or(expected), "the report is:\n{actual}");
}

#[track_caller]
pub fn assert_same(old: &Model, new: &Model) {
    let found = diff(old, new, &DiffOptions::default()).unwrap();
    assert!(found.types.is_empty() && found.compared > 0, "{}", found.to_text(Style::Plain));
}

/// A folder that commands run in.
pub struct Folder(TempDir);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("CC");
        command
    }

    pub fn overlay(&self, args: &[&str]) -> Ran {
        run(self.command(env!("CARGO_BIN_EXE_overlay")).args(args))
    }

    /// Runs a tool that must succeed without a word on standard error. The line is split at spaces.
    #[track_caller]
    pub fn tool(&self, line: &str) -> String {
        let words: Vec<_> = line.split_whitespace().collect();
        let ran = run(self.command(words[0]).args(&words[1..]));
        assert!(ran.code == 0 && ran.err.is_empty(), "`{line}` gave {}:\n{}{}", ran.code, ran.out, ran.err);
        ran.out
    }
}

#[track_caller]
pub fn run(command: &mut Command) -> Ran {
    let output = command.output().unwrap_or_else(|cause| panic!("cannot run {command:?}: {cause}"));
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().unwrap_or(-1), out, err }
}

/// A lock file around these types.
pub fn lock_of(types: &str) -> String {
    format!(r#"{{"format": "overlay-lock", "version": 1, "language": "rust", "types": [{types}]}}"#)
}
