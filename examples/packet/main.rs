//! Changes a packet in place, builds another from nothing, and gives both good checksums.
//!
//! ```text
//! cargo run --example packet               prints them
//! cargo run --example packet -- OUT.pcap   also saves them, for Wireshark or the `capture` example
//! ```
#![forbid(unsafe_code)]

#[path = "../net/mod.rs"]
mod net;
#[path = "../tool/mod.rs"]
mod tool;

mod craft;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use layout_core::{Error, NativeEndian, Overlay};
use net::ipv4::{Ipv4, Protocol};
use net::link::LinkType;
use net::transport::{Tcp, Udp};
use tool::{Failure, bad_input};

const USAGE: &str = "usage: packet [OUT.pcap]
Prints a changed packet and a built one, and saves them to OUT.pcap, which must not exist yet.";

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
    let mut changed = craft::RECEIVED;
    craft::forward(&mut changed)?;
    let built = craft::datagram()?;
    if let Some(path) = &path {
        let file = net::build::pcap::<NativeEndian>(LinkType::Raw, &[changed.to_vec(), built.clone()])?;
        save(path, &file).map_err(|error| bad_input(error).at(path.display()))?;
    }
    for (title, packet) in [("Received", &craft::RECEIVED[..]), ("Changed in place", &changed), ("Built", &built)] {
        writeln!(out, "{title}\n{}", describe(packet)?)?;
    }
    Ok(())
}

fn describe(packet: &[u8]) -> Result<String, Error> {
    let ip = Ipv4::view(packet)?;
    let carried = match ip.protocol() {
        Protocol::Tcp => format!("{:?}", Tcp::view(ip.payload())?),
        _ => format!("{:?}", Udp::view(ip.payload())?),
    };
    Ok(format!("  {:?}\n  {carried}", ip.header()))
}

/// Writes a new file, or none. An existing one may be a capture that cannot be taken again.
fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    File::create_new(path)?.write_all(bytes).inspect_err(|_| drop(fs::remove_file(path)))
}
