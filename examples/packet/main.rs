//! Changes a packet in place, and builds frames with no length, tag or checksum written by hand.
//!
//! ```text
//! cargo run --example packet               prints them
//! cargo run --example packet -- OUT.pcap   also saves the frames, for Wireshark or the `capture` example
//! ```
#![forbid(unsafe_code)]

#[path = "../net/mod.rs"]
mod net;
#[path = "../tool/mod.rs"]
mod tool;

mod craft;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use layout_core::{NativeEndian, Overlay};
use net::link::LinkType;
use net::stack::{Frame, Packet4};
use tool::{Failure, bad_input};

const USAGE: &str = "usage: packet [OUT.pcap]
Prints a changed packet and built frames, and saves the frames to OUT.pcap, which must not exist yet.";

fn main() -> ExitCode {
    tool::run("packet", packet)
}

fn packet(out: &mut dyn Write) -> Result<(), Failure> {
    let path = match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => None,
        [flag] if flag == "--help" || flag == "-h" => return Ok(writeln!(out, "{USAGE}")?),
        [path] if !path.to_string_lossy().starts_with('-') => Some(PathBuf::from(path)),
        _ => return Err(bad_input(USAGE)),
    };
    let (mut changed, frames) = (craft::RECEIVED, craft::frames()?);
    craft::forward(&mut changed)?;
    if let Some(path) = &path {
        tool::save(path, &net::build::pcap::<NativeEndian>(LinkType::Ethernet, &frames)?)?;
    }
    writeln!(out, "Received\n  {:?}", Packet4::view(&craft::RECEIVED)?)?;
    writeln!(out, "Changed in place\n  {:?}\nBuilt", Packet4::view(&changed)?)?;
    frames.iter().try_for_each(|frame| Ok(writeln!(out, "  {:?}", Frame::view(frame)?)?))
}
