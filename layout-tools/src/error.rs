//! What can go wrong.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

/// An input that cannot be used, or a file that cannot be read or written.
///
/// Its message names the cause and, where there is one, the remedy. The wording may change between releases.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

/// The result of anything here that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    /// Says which file the trouble is in.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self(format!("{}: {}", path.display(), self.0))
    }

    pub(crate) fn io(verb: &str, path: &Path, cause: &std::io::Error) -> Self {
        Self(format!("cannot {verb} {}: {cause}", path.display()))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// Returns an [`Error`] with a formatted message.
macro_rules! bail {
    ($($message:tt)*) => { return Err($crate::Error::new(format!($($message)*))) };
}
pub(crate) use bail;
