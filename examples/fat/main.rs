//! Lists the root directory of a FAT12, FAT16 or FAT32 image: `fat [IMAGE]`. With no argument, it builds a small image
//! and lists that.
//!
//! It shows rules that refuse a bad boot sector, unions without a tag, aliases, dates packed into words, an array of
//! 12-bit numbers, and one number stored in two places. The descriptions are in `format.rs`.

mod format;
mod sample;
#[cfg(test)]
mod tests;
#[path = "../tool/mod.rs"]
mod tool;
mod volume;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use format::{DELETED, END, LONG_NAME, LongEntryView, ShortEntryView, checksum};
use tool::{Failure, bad_input};
use volume::Volume;

type Result<T> = std::result::Result<T, Failure>;

fn main() -> ExitCode {
    tool::run("fat", run)
}

fn run(out: &mut dyn Write) -> Result<()> {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let image = match &paths[..] {
        [] => sample::image()?,
        [path] => std::fs::read(path).map_err(|error| bad_input(format!("cannot read {path:?}: {error}")))?,
        _ => return Err(bad_input("usage: fat [IMAGE]")),
    };
    list(&image, out)
}

/// Writes a line about the volume, and one for each entry of its root directory.
fn list(image: &[u8], out: &mut dyn Write) -> Result<()> {
    let volume = Volume::open(image)?;
    write!(out, "FAT{}, {} clusters of {} bytes", volume.kind as u8, volume.clusters, volume.cluster_len())?;
    let identity = volume.identity();
    if matches!(identity.signature(), 0x28 | 0x29) {
        write!(out, ", serial {:04X}-{:04X}", identity.serial() >> 16, identity.serial() & 0xFFFF)?;
    }
    writeln!(out, "\nFlags   Modified                  Bytes  Clusters  Name")?;

    let mut parts = Vec::new();
    for entry in volume.root()? {
        match entry.first_byte() {
            END => break,
            DELETED => parts.clear(),
            // `==` passes over the two reserved bits, as the specification asks.
            _ if entry.short().attributes() == LONG_NAME => {
                if entry.long().is_last() {
                    parts.clear();
                }
                parts.push(entry.long());
            }
            _ => {
                write_entry(&volume, entry.short(), &parts, out)?;
                parts.clear();
            }
        }
    }
    Ok(())
}

/// Writes the line for a file, whose long name is in `parts` if it has one.
fn write_entry(volume: &Volume, entry: &ShortEntryView, parts: &[&LongEntryView], out: &mut dyn Write) -> Result<()> {
    let name = match long_name(parts, entry) {
        Some(long) => format!("{} ({})", escape(&long), short_name(entry)),
        None => short_name(entry),
    };
    // Other systems keep data of their own in the high half, unless the volume is FAT32.
    let mask = if volume.kind == volume::Kind::Fat32 { u32::MAX } else { 0xFFFF };
    let clusters = match entry.first_cluster() & mask {
        0 => 0,
        first => volume.chain(first).map_err(|failure| failure.at(&name))?.len(),
    };
    let is = entry.attributes();
    let set = [is.directory(), is.volume_label(), is.read_only(), is.hidden(), is.system(), is.archive()];
    let flags: String = "dvrhsa".chars().zip(set).map(|(letter, set)| if set { letter } else { '-' }).collect();
    Ok(writeln!(out, "{flags}  {}  {:10}  {clusters:8}  {name}", entry.modified(), entry.size())?)
}

/// The 8.3 name or the label. The volume does not record its code page, so bytes outside ASCII are escaped.
fn short_name(entry: &ShortEntryView) -> String {
    let mut entry = *entry;
    // 0x05 stands for a first byte that would mark the entry as deleted.
    if entry.name()[0] == 0x05 {
        entry.name_mut()[0] = DELETED;
    }
    let text = |bytes: &[u8], lower: bool| {
        let bytes = if lower { bytes.to_ascii_lowercase() } else { bytes.to_vec() };
        bytes.escape_ascii().to_string().trim_end().to_owned()
    };
    if entry.attributes().volume_label() {
        return text(entry.name(), false);
    }
    let stem = text(entry.stem(), entry.case().lower_stem());
    let extension = text(entry.extension(), entry.case().lower_extension());
    if extension.is_empty() { stem } else { format!("{stem}.{extension}") }
}

/// The long name, if `parts` are all there, in order, and belong to `entry`.
fn long_name(parts: &[&LongEntryView], entry: &ShortEntryView) -> Option<String> {
    let sum = checksum(entry.name());
    let belong = parts.iter().rev().zip(1..).all(|(long, n)| usize::from(long.part()) == n && long.checksum() == sum);
    (belong && parts.first()?.is_last()).then(|| {
        let units: Vec<_> = parts.iter().rev().flat_map(|long| long.units()).take_while(|&unit| unit != 0).collect();
        String::from_utf16_lossy(&units)
    })
}

/// The text with escapes for backslashes and for whatever is not printable.
fn escape(text: &str) -> String {
    text.chars().map(|c| if matches!(c, '\'' | '"') { c.to_string() } else { c.escape_debug().to_string() }).collect()
}
