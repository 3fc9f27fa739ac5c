//! From a vendor's CMSIS-SVD file: parse → resolve → shape → name, and then a file, a crate or a model.

mod access;
mod block;
mod chip;
mod derived;
mod emit;
mod encoding;
mod glob;
mod inherit;
mod limits;
mod log;
mod mend;
mod model;
mod naming;
mod package;
mod parse;
mod resolve;
mod spelling;
mod tree;
mod types;
mod values;
mod word;

use std::path::Path;
use std::rc::Rc;

use chip::Chip;
use log::{Log, WHOLE_FILE};
pub use package::{Core, CrateOptions, Runtime};

use super::{Crate, Import, Progress, Reporter, Warning};
use crate::budget::Budget;
use crate::error::{Result, bail};
use crate::model::{Mirrors, Model};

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
    mirrors: Vec<(String, Mirrors)>,
    progress: Reporter<'a>,
}

impl<'a> Svd<'a> {
    /// An import of every peripheral.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Imports only this peripheral, and any others that are named so. Case does not matter, and the name may be
    /// a glob with `*`, `?` and `[2-5]`.
    #[must_use]
    pub fn peripheral(mut self, name: impl Into<String>) -> Self {
        self.peripherals.push(name.into());
        self
    }

    /// Gives these mirrors to the peripherals of a glob. Of several calls that match one, the last counts.
    #[must_use]
    pub fn mirrors(mut self, peripherals: impl Into<String>, mirrors: Mirrors) -> Self {
        self.mirrors.push((peripherals.into(), mirrors));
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
    pub fn parse(self, bytes: &[u8]) -> Result<Import> {
        let (source, warnings) = self.convert(bytes, &[], |chip, log| Ok(emit::source(chip, log)))?;
        Ok(Import { source, warnings })
    }

    /// Imports a file as a crate that a HAL can depend on.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read), and if the options name no valid package.
    pub fn read_crate(self, path: impl AsRef<Path>, options: &CrateOptions) -> Result<Crate> {
        let path = path.as_ref();
        options.check()?;
        let converted =
            self.convert(&crate::file::read(path)?, package::TAKEN, |chip, log| Ok(package::files(chip, options, log)));
        let (files, warnings) = converted.map_err(|error| error.in_file(path))?;
        Ok(Crate { files, warnings })
    }

    /// Runs the stages, of which `finish` is the last. No module gets a name that is `taken`.
    fn convert<T>(
        mut self,
        bytes: &[u8],
        taken: &[&str],
        finish: impl FnOnce(&Chip<'_>, &mut Log) -> Result<T>,
    ) -> Result<(T, Vec<Warning>)> {
        let budget = Rc::new(Budget::new(bytes.len() as u64));
        let (mut flaws, mut log) = (Log::new(&budget), Log::new(&budget));
        let (device, cpu) = parse::device(bytes, &mut flaws)?;
        let is_wanted = |name: &str| self.peripherals.iter().any(|wanted| wanted.eq_ignore_ascii_case(name));
        let is_lost = |name: &str| device.peripherals.iter().all(|peripheral| peripheral.name != name);
        if let Some(flaw) = flaws.warnings.iter().rfind(|flaw| is_wanted(&flaw.part) && is_lost(&flaw.part)) {
            bail!("{flaw}");
        }
        let resolve::Resolved { mut peripherals, sources, names } =
            resolve::peripherals(&device, &self.peripherals, &mut log)?;
        peripherals.iter_mut().for_each(|peripheral| block::rebase(peripheral, &mut log));
        if let Some((pattern, _)) =
            self.mirrors.iter().find(|(pattern, _)| !names.iter().any(|name| glob::matches(pattern, name)))
        {
            bail!("mirrors are given for `{pattern}`, but there is no peripheral of that name");
        }
        let (mut types, mut blocks) = (types::Types::default(), Vec::new());
        for (done, peripheral) in peripherals.iter().enumerate() {
            self.progress.report(done, peripherals.len(), &peripheral.name);
            let mirrors = self.mirrors.iter().rfind(|(pattern, _)| glob::matches(pattern, &peripheral.name));
            let mirrors = mirrors.map(|(_, mirrors)| *mirrors).unwrap_or_default();
            let block = block::peripheral(peripheral, cpu.endian, mirrors, &mut types, &mut log);
            log.check(&peripheral.name)?;
            block.iter().try_for_each(|id| block::check_mirrors(&peripheral.name, &types[*id], &mut log))?;
            blocks.push(block);
        }
        let chip = Chip::new(&device, cpu, peripherals.into_iter().zip(blocks), types, taken, &mut log);
        let made = finish(&chip, &mut log)?;

        // A flaw in a peripheral that was neither asked for nor derived from has no bearing on the source.
        let matters = |flaw: &Warning| {
            let owner = flaw.part.split('.').next().unwrap_or_default();
            let is_asked_for =
                self.peripherals.is_empty() || self.peripherals.iter().any(|one| glob::matches(one, owner));
            is_asked_for || sources.contains(owner) || owner == WHOLE_FILE
        };
        Ok((made, flaws.warnings.into_iter().filter(matters).chain(log.finish()).collect()))
    }
}

impl Model {
    /// Reads the contents of a CMSIS-SVD file, as the layouts that its import would have.
    ///
    /// A peripheral is a block such as `Uart0`, and the types in it are called `Uart0::Ctrl`. One that is like another
    /// is a typedef of that. The enums `addresses` and `interrupts` have the base addresses and the interrupts' numbers.
    ///
    /// # Errors
    ///
    /// As for [`Svd::parse`].
    pub fn from_svd(bytes: &[u8]) -> Result<Self> {
        let ((mut model, owners), warnings) = Svd::new().convert(bytes, &[], |chip, _| model::describe(chip))?;
        model.warnings = model::warnings(warnings, &owners);
        Ok(model)
    }
}
