//! The crate's `Cargo.toml`.

use super::super::chip::Chip;
use super::{Core, CrateOptions};
use crate::import::doc;
use crate::text::put;

pub(super) fn text(chip: &Chip<'_>, options: &CrateOptions, has_runtime: bool) -> String {
    let core = match &options.core {
        Core::Registry => String::new(),
        Core::Path(path) => {
            format!("path = {}, ", quoted(&path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")))
        }
        Core::Git(url) => format!("git = {}, ", quoted(url)),
    };
    let mut out = String::new();
    put!(out, "# Written by `overlay import`, which replaces this file when it runs again.\n");
    put!(out, "[package]\nname = {}", quoted(&options.name));
    put!(out, "description = {}", quoted(&format!("The registers of {}", doc::one_line(&chip.device.name))));
    put!(out, "version = \"0.1.0\"\nedition = \"2024\"\nrust-version = \"1.85\"\n");
    // Rust warns of a crate's name with capitals.
    put!(out, "[lib]\nname = {}", quoted(&options.name.replace('-', "_").to_ascii_lowercase()));
    put!(out, "test = false\nbench = false\n\n[dependencies]");
    if has_runtime {
        put!(out, "cortex-m = \"0.7.7\"\ncortex-m-rt = {{ version = \"0.7.5\", optional = true }}");
    }
    put!(out, "critical-section = {{ version = \"1.1\", optional = true }}");
    put!(out, "layout-core = {{ {core}version = \"{}\" }}\n", env!("CARGO_PKG_VERSION"));
    put!(out, "[features]\ndefault = [\"all\"]\ncritical-section = [\"dep:critical-section\"]");
    if has_runtime {
        put!(out, "rt = [\"dep:cortex-m-rt\", \"cortex-m-rt/device\"]");
    }
    put!(out, "all = [");
    chip.modules.iter().for_each(|module| put!(out, "    \"{}\",", module.feature()));
    put!(out, "]");
    for (index, module) in chip.modules.iter().enumerate() {
        let needs = Vec::from_iter(chip.needs(index).into_iter().map(|other| quoted(chip.modules[other].feature())));
        put!(out, "{} = [{}]", module.feature(), needs.join(", "));
    }
    out
}

/// A TOML string of any text.
fn quoted(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}
