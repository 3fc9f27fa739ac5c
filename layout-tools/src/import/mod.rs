//! Writes Rust that uses `#[derive(Overlay)]`, from another description of the same bytes.
//!
//! The source has its own `use` lines and no inner attributes, so it compiles as a module, as a crate
//! root, and through `include!`.

mod c;
mod doc;
mod folder;
mod names;
mod svd;
mod writer;

use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Debug, Display, Formatter};
use std::path::Path;

pub use c::Header;
pub use svd::{Core, CrateOptions, Runtime, Svd};

use crate::error::Result;

/// Rust source, and what had to be mended or left out to write it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Import {
    /// The source, formatted.
    pub source: String,
    /// One for each part of the input that the source does not say as the input does.
    pub warnings: Vec<Warning>,
}

impl Import {
    /// Writes the source to a file, whole or not at all. A file that holds it already is not touched,
    /// so nothing is rebuilt.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if path.is_file() && std::fs::read(path).is_ok_and(|old| old == self.source.as_bytes()) {
            return Ok(());
        }
        crate::write_atomically(path, &self.source)
    }
}

/// The files of a crate, and what had to be mended or left out to write them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Crate {
    /// The text of each, by its path in the crate, such as `src/lib.rs`.
    pub files: BTreeMap<String, String>,
    /// One for each part of the input that the crate does not say as the input does.
    pub warnings: Vec<Warning>,
}

impl Crate {
    /// Writes the files into a folder that is new, empty, or written by an earlier call.
    ///
    /// What an earlier call wrote is replaced or removed. Other files are kept, and one that is the same is not touched.
    ///
    /// # Errors
    ///
    /// If the folder is another, or cannot be written. It is then as it was.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        folder::write(folder.as_ref(), &self.files)
    }
}

/// A part of the input that was mended or left out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Warning {
    /// The part, as the input names it: `UART0.STATUS.BUSY`.
    pub part: String,
    /// What is wrong with it, and what was done.
    pub message: String,
}

impl Warning {
    /// Each text becomes one line, since Cargo takes every line that a build script prints for a command.
    fn new(part: &str, message: &str) -> Self {
        Self { part: doc::one_line(part), message: doc::one_line(message) }
    }

    /// The first warning of each kind, which says how many more there are.
    #[must_use]
    pub fn fold(warnings: &[Self]) -> Vec<Self> {
        let (mut kinds, mut positions) = (Vec::new(), HashMap::new());
        for warning in warnings {
            let position = *positions.entry(warning.kind()).or_insert(kinds.len());
            match kinds.get_mut(position) {
                Some((_, more)) => *more += 1,
                None => kinds.push((warning, 0_usize)),
            }
        }
        let counted = |(first, more): (&Self, usize)| match more {
            0 => first.clone(),
            _ => Self { message: format!("{} (and {more} more of this kind)", first.message), ..first.clone() },
        };
        kinds.into_iter().map(counted).collect()
    }

    /// The message without its names and numbers.
    fn kind(&self) -> String {
        let words = self.message.split('`').step_by(2).flat_map(str::split_whitespace);
        words.filter(|word| !word.contains(|c: char| c.is_ascii_digit())).collect()
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.part, self.message)
    }
}

/// The function, if any, that hears of an import's progress.
#[derive(Default)]
struct Reporter<'a>(Option<Box<Report<'a>>>);

type Report<'a> = dyn FnMut(Progress<'_>) + 'a;

impl Reporter<'_> {
    fn report(&mut self, done: usize, total: usize, name: &str) {
        if let Some(report) = &mut self.0 {
            report(Progress { done, total, name });
        }
    }
}

impl Debug for Reporter<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Some(..)" } else { "None" })
    }
}

/// How far an import has come. It is reported before each step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The steps that are finished.
    pub done: usize,
    /// All the steps.
    pub total: usize,
    /// The peripheral or type that comes next.
    pub name: &'a str,
}
