//! How the example tools fail: a message and an exit status, or silence if the reader has gone.

use std::fmt::{self, Display};
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

/// Why a tool stopped.
#[derive(Debug)]
pub enum Failure {
    /// An argument or a file is wrong, as the text says.
    Input(String),
    /// The listing could not be written.
    Output(io::Error),
}

impl Failure {
    /// Says where a fault in the input lies.
    pub fn at(self, place: impl Display) -> Self {
        match self {
            Self::Input(cause) => Self::Input(format!("{place}: {cause}")),
            output @ Self::Output(_) => output,
        }
    }

    /// Whether the reader has merely seen enough, as `head` does.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Output(error) if error.kind() == ErrorKind::BrokenPipe)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(cause) => f.write_str(cause),
            Self::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

impl From<layout_core::Error> for Failure {
    fn from(error: layout_core::Error) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// A fault in the input.
pub fn bad_input(cause: impl Display) -> Failure {
    Failure::Input(cause.to_string())
}

/// Writes a new file, or none. An existing one may be something that cannot be made again.
#[allow(dead_code, reason = "most tools only print")]
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let write = |mut file: File| file.write_all(bytes).inspect_err(|_| drop(fs::remove_file(path)));
    File::create_new(path).and_then(write).map_err(|error| bad_input(error).at(path.display()))
}

/// Runs a tool on standard output. What it printed before a failure comes before the message.
pub fn run(name: &str, tool: impl FnOnce(&mut dyn Write) -> Result<(), Failure>) -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let result = tool(&mut out);
    match result.and(out.flush().map_err(Failure::from)) {
        Err(failure) if !failure.is_closed_pipe() => {
            // If standard error is closed too, the status is all that is left.
            let _ = writeln!(io::stderr(), "{name}: {failure}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
