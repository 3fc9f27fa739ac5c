//! Prints a file of one of eight formats, each of which is described in a file beside this one.
//!
//! ```text
//! cargo run --example formats                       prints a sample of each
//! cargo run --example formats -- zip FILE           prints a file
//! cargo run --example formats -- zip --sample OUT   saves the sample, for other tools to read
//! ```
#![forbid(unsafe_code)]

#[path = "../tool/mod.rs"]
mod tool;

mod boxes;
mod dns;
mod mqtt;
mod png;
mod table;
mod tar;
mod tls;
mod wasm;
mod zip;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use table::FORMATS;
use tool::{Failure, bad_input};

fn main() -> ExitCode {
    tool::run("formats", formats)
}

fn formats(out: &mut dyn Write) -> Result<(), Failure> {
    let usage = format!(
        "usage: formats [FORMAT FILE | FORMAT --sample OUT]\nFORMAT is one of {}. OUT must not exist yet.",
        FORMATS.map(|format| format.name).join(", ")
    );
    let named = |name: &OsString| FORMATS.iter().find(|format| name == format.name).ok_or_else(|| bad_input(&usage));
    match &Vec::from_iter(std::env::args_os().skip(1))[..] {
        [] => FORMATS.iter().try_for_each(|format| {
            writeln!(out, "== {}", format.name)?;
            (format.print)(&(format.sample)()?, out)
        }),
        [flag] if flag == "--help" || flag == "-h" => Ok(writeln!(out, "{usage}")?),
        [name, flag, path] if flag == "--sample" => tool::save(Path::new(path), &(named(name)?.sample)()?),
        [name, path] if path != "--sample" => {
            let print = named(name)?.print;
            let printed = std::fs::read(path).map_err(bad_input).and_then(|bytes| print(&bytes, out));
            printed.map_err(|failure| failure.at(Path::new(path).display()))
        }
        _ => Err(bad_input(&usage)),
    }
}
