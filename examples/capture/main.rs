//! Lists the packets of a pcap or pcapng file, through views of the file's own bytes.
//!
//! ```text
//! cargo run --example capture                  a small capture that is built on the spot
//! cargo run --example capture -- FILE          every layer of every frame
//! cargo run --example capture -- --tsv FILE    one row a frame
//! ```
#![forbid(unsafe_code)]

#[path = "../net/mod.rs"]
mod net;
#[path = "../tool/mod.rs"]
mod tool;

mod dissect;
mod file;
mod listing;
mod rows;
mod sample;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use tool::{Failure, bad_input};

const USAGE: &str = "usage: capture [--tsv] [FILE]
Lists a pcap or pcapng file, or without one a built-in sample.
--tsv prints a row a frame: number, source, destination, TTL, protocol, source port, destination port.";

fn main() -> ExitCode {
    tool::run("capture", capture)
}

fn capture(out: &mut dyn Write) -> Result<(), Failure> {
    let (mut tsv, mut path) = (false, None);
    for argument in std::env::args_os().skip(1) {
        match argument.to_string_lossy().as_ref() {
            "--tsv" => tsv = true,
            "--help" | "-h" => return Ok(writeln!(out, "{USAGE}")?),
            text if text.starts_with('-') || path.is_some() => {
                return Err(bad_input(format!("unexpected argument `{text}`\n{USAGE}")));
            }
            _ => path = Some(PathBuf::from(&argument)),
        }
    }
    let print = if tsv { rows::print } else { listing::print };
    let Some(path) = path else { return print(&sample::capture()?, out) };
    std::fs::read(&path)
        .map_err(bad_input)
        .and_then(|bytes| print(&bytes, out))
        .map_err(|fault| fault.at(path.display()))
}
