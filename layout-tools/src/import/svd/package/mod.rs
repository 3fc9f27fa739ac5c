//! The device as a crate, in the conventions of svd2rust that `cortex-m-rt` and RTIC rely on.

mod manifest;
mod options;
mod peripherals;
mod runtime;

use std::collections::BTreeMap;

pub use options::{Core, CrateOptions, Runtime};

use super::chip::{Chip, Module};
use super::{Log, emit};
use crate::import::doc;
use crate::import::writer::Writer;

/// The names that the crate's root, or its list of features, has for something else.
pub(super) const TAKEN: &[&str] =
    &["all", "cortex_m", "cortex_m_rt", "critical_section", "default", "interrupt", "rt", "vectors"];

/// Keeps the format of a repository around the crate from applying to it.
const RUSTFMT: &str = "style_edition = \"2024\"\n";

/// The text of each file, by its path.
pub(super) fn files(chip: &Chip<'_>, options: &CrateOptions, log: &mut Log) -> BTreeMap<String, String> {
    let (mut files, mut root) = (BTreeMap::new(), Writer::default());
    emit::heading(chip.device, &mut root);
    root.gap();
    root.line(&format!("//! The registers of {}.", doc::code(&chip.device.name)));
    root.lines(
        "//!\n//! Each peripheral is a module, behind the feature of its name. [`Peripherals`] has their handles.",
    );
    root.line("#![no_std]");
    root.gap();
    root.line("pub use layout_core;");
    for (index, module) in chip.modules.iter().enumerate() {
        let (mut out, stem) = (Writer::default(), file_stem(module.feature()));
        emit::contents(chip, index, &mut out);
        files.insert(format!("src/{stem}.rs"), out.finish());
        emit::introduce(module, &mut root);
        root.line(&module.gate());
        if stem != module.feature() {
            root.line(&format!("#[path = \"{stem}.rs\"]"));
        }
        root.line(&format!("pub mod {};", module.ident));
    }
    emit::interrupts(chip, &mut root, log);
    let has_runtime = runtime::is_wanted(chip, options, log);
    if has_runtime {
        files.extend(runtime::write(chip, options, &mut root, log));
    }
    peripherals::write(chip, &mut root, log);
    files.insert("src/lib.rs".into(), root.finish());
    files.insert("Cargo.toml".into(), manifest::text(chip, options, has_runtime));
    files.insert("rustfmt.toml".into(), RUSTFMT.into());
    files
}

/// Cargo gives a meaning to some names of files, and Windows forbids others. No module's name ends as these then do.
fn file_stem(name: &str) -> String {
    let is_port =
        name.strip_prefix("com").or(name.strip_prefix("lpt")).is_some_and(|n| n.len() == 1 && n.parse::<u8>().is_ok());
    let is_special = is_port || ["aux", "con", "lib", "main", "mod", "nul", "prn"].contains(&name);
    format!("{name}{}", if is_special { "_" } else { "" })
}

impl Module<'_> {
    fn feature(&self) -> &str {
        self.ident.trim_start_matches("r#")
    }

    fn gate(&self) -> String {
        format!("#[cfg(feature = \"{}\")]", self.feature())
    }
}
