//! From a vendor's CMSIS-SVD file: parse → resolve → shape → emit.

mod access;
mod block;
mod derived;
mod emit;
mod encoding;
mod inherit;
mod limits;
mod log;
mod mend;
mod naming;
mod parse;
mod resolve;
mod spelling;
mod tree;
mod types;
mod values;
mod word;

use std::path::Path;
use std::rc::Rc;

use log::{Log, WHOLE_FILE};

use super::{Import, Progress, Reporter, Warning};
use crate::budget::Budget;
use crate::error::{Result, bail};

/// Imports a CMSIS-SVD file: a module for each peripheral, with its address and its register block.
///
/// In `build.rs`:
///
/// ```no_run
/// use layout_tools::import::Svd;
///
/// println!("cargo::rerun-if-changed=device.svd");
/// let import = Svd::new().peripheral("UART0").read("device.svd")?;
/// for warning in &import.warnings {
///     println!("cargo::warning={warning}");
/// }
/// import.write(format!("{}/device.rs", std::env::var("OUT_DIR")?))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct Svd<'a> {
    peripherals: Vec<String>,
    progress: Reporter<'a>,
}

impl<'a> Svd<'a> {
    /// An import of every peripheral.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Imports only this peripheral, and any others that are named so. Case does not matter.
    #[must_use]
    pub fn peripheral(mut self, name: impl Into<String>) -> Self {
        self.peripherals.push(name.into());
        self
    }

    /// Calls `report` before each peripheral.
    #[must_use]
    pub fn progress(mut self, report: impl FnMut(Progress<'_>) + 'a) -> Self {
        self.progress = Reporter(Some(Box::new(report)));
        self
    }

    /// Imports a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and as for [`parse`](Self::parse).
    pub fn read(self, path: impl AsRef<Path>) -> Result<Import> {
        let path = path.as_ref();
        self.parse(&crate::file::read(path)?).map_err(|error| error.in_file(path))
    }

    /// Imports a file's contents, which are UTF-8, UTF-16 or in the encoding that they declare.
    ///
    /// # Errors
    ///
    /// If they are not XML, describe no peripheral, lack one that was asked for, or are past the limits on
    /// size and depth. A fault in one part is no error: the part is mended or left out, with a
    /// [`Warning`].
    pub fn parse(mut self, bytes: &[u8]) -> Result<Import> {
        let budget = Rc::new(Budget::new(bytes.len() as u64));
        let (mut flaws, mut log) = (Log::new(&budget), Log::new(&budget));
        let (device, endian) = parse::device(bytes, &mut flaws)?;
        let is_wanted = |name: &str| self.peripherals.iter().any(|wanted| wanted.eq_ignore_ascii_case(name));
        let is_lost = |name: &str| device.peripherals.iter().all(|peripheral| peripheral.name != name);
        if let Some(flaw) = flaws.warnings.iter().rfind(|flaw| is_wanted(&flaw.part) && is_lost(&flaw.part)) {
            bail!("{flaw}");
        }
        let (mut peripherals, sources) = resolve::peripherals(&device, &self.peripherals, &mut log)?;
        peripherals.iter_mut().for_each(|peripheral| block::rebase(peripheral, &mut log));
        let (mut types, mut blocks) = (types::Types::default(), Vec::new());
        for (done, peripheral) in peripherals.iter().enumerate() {
            self.progress.report(done, peripherals.len(), &peripheral.name);
            blocks.push(block::peripheral(peripheral, endian, &mut types, &mut log));
            log.check(&peripheral.name)?;
        }
        let source = emit::device(&device, &peripherals, &blocks, &types, &mut log);

        // A flaw in a peripheral that was neither asked for nor derived from has no bearing on the source.
        let matters = |flaw: &Warning| {
            let owner = flaw.part.split('.').next().unwrap_or_default();
            self.peripherals.is_empty() || sources.contains(owner) || owner == WHOLE_FILE
        };
        Ok(Import { source, warnings: flaws.warnings.into_iter().filter(matters).chain(log.finish()).collect() })
    }
}
