//! What a crate needs that an SVD file does not say.

use std::path::PathBuf;

use crate::error::{Result, bail};
use crate::import::names::is_keyword;

/// How [`Svd::read_crate`](crate::import::Svd::read_crate) makes its crate. Start from [`new`](Self::new), and set what differs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CrateOptions {
    /// The package's name.
    pub name: String,
    /// Where it finds `layout-core`.
    pub core: Core,
    /// `None` means Cortex-M, unless the file names another processor.
    pub runtime: Option<Runtime>,
    /// The value of `NVIC_PRIO_BITS`, from 1 to 8. `None` takes the file's.
    pub priority_bits: Option<u8>,
}

/// Where a crate finds `layout-core`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Core {
    /// In the registry, at the version of this library.
    Registry,
    /// In this folder. A relative path starts at the crate.
    Path(PathBuf),
    /// In the repository at this URL.
    Git(String),
}

/// What a crate has for interrupts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Runtime {
    /// `Interrupt`, `NVIC_PRIO_BITS`, and behind the feature `rt` the vector table for `cortex-m-rt`.
    CortexM,
    /// Only their numbers.
    None,
}

impl CrateOptions {
    /// A package of this name, with what the file says of the processor.
    #[must_use]
    pub fn new(name: impl Into<String>, core: Core) -> Self {
        Self { name: name.into(), core, runtime: None, priority_bits: None }
    }

    pub(in super::super) fn check(&self) -> Result<()> {
        const TAKEN: &[&str] =
            &["core", "std", "cortex_m", "cortex_m_rt", "critical_section", "layout_core", "layout_derive"];
        let (name, shown) = (self.name.replace('-', "_"), self.name.escape_debug());
        if !name.starts_with(|c: char| c.is_ascii_alphabetic())
            || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            bail!("a crate cannot be called `{shown}`; start with a letter, and use only letters, digits, `-` and `_`");
        } else if is_keyword(&name) || TAKEN.contains(&name.as_str()) {
            bail!("a crate cannot be called `{shown}`, which is a keyword or one of its dependencies");
        } else if let Some(bits) = self.priority_bits.filter(|bits| !(1..=8).contains(bits)) {
            bail!("a priority has 1 to 8 bits, not {bits}");
        }
        match &self.core {
            Core::Path(path) if path.to_str().is_none() => {
                bail!("Cargo cannot name {}, which is not UTF-8", path.display())
            }
            Core::Git(url) if !url.contains("://") => {
                bail!("`{}` is no URL that Cargo takes; start it with https://, ssh:// or file://", url.escape_debug())
            }
            _ => Ok(()),
        }
    }
}
