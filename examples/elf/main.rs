//! Lists the header, sections and symbols of an ELF file of either class and byte order.
//!
//! ```text
//! cargo run --example elf -- FILE
//! ```
#![forbid(unsafe_code)]

#[path = "../tool/mod.rs"]
mod tool;

mod file;
mod format;
mod listing;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use tool::{Failure, bad_input};

const USAGE: &str = "usage: elf FILE
Lists the header, sections and symbols of an ELF file.";

fn main() -> ExitCode {
    tool::run("elf", elf)
}

fn elf(out: &mut dyn Write) -> Result<(), Failure> {
    match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [flag] if flag == "--help" || flag == "-h" => Ok(writeln!(out, "{USAGE}")?),
        [path] if !path.to_string_lossy().starts_with('-') => std::fs::read(path)
            .map_err(bad_input)
            .and_then(|bytes| listing::print(&bytes, out))
            .map_err(|failure| failure.at(Path::new(path).display())),
        _ => Err(bad_input(USAGE)),
    }
}
