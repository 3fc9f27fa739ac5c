//! A TAR archive (POSIX ustar, and GNU's long names). Numbers are octal text, and names end with a NUL or their field.

use std::io::Write;

use layout_core::checksum::Checksum;
use layout_core::codec::Octal;
use layout_core::{Error, List, Overlay};

use crate::tool::Failure;

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Archive<'a> {
    /// Blocks of zeros end the archive, and no name starts with one.
    #[overlay(terminator = 0)]
    pub entries: List<'a, Entry<'a>>,
    #[overlay(rest)]
    pub zeros: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = big, align = 512)]
pub struct Entry<'a> {
    #[overlay(len = 100, terminator = 0)]
    pub name: &'a [u8],
    #[overlay(len = 8, codec = Octal)]
    pub mode: u32,
    pub owners: [u8; 16],
    #[overlay(len = 12, codec = Octal)]
    pub size: u64,
    #[overlay(len = 12, codec = Octal)]
    pub modified: u64,
    #[overlay(len = 8, codec = Octal, checksum = HeaderSum, over = ..=_padding, verify)]
    pub sum: u32,
    pub kind: u8,
    #[overlay(len = 100, terminator = 0)]
    pub link: &'a [u8],
    pub format: [u8; 8],
    pub owner_names_and_device: [u8; 80],
    /// In the format [`USTAR`], the folder in which `name` lies.
    #[overlay(len = 155, terminator = 0)]
    pub folder: &'a [u8],
    pub _padding: [u8; 12],
    #[overlay(tag = kind, len = size)]
    pub content: Content<'a>,
}

const USTAR: [u8; 8] = *b"ustar\x0000";

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Content<'a> {
    /// The whole name of the next entry.
    #[overlay(tag = b'L')]
    LongName {
        #[overlay(rest, terminator = 0)]
        name: &'a [u8],
    },
    #[overlay(other)]
    Data(&'a [u8]),
}

/// The sum of a header's bytes, with spaces in the sum's own place.
pub struct HeaderSum;

impl Checksum for HeaderSum {
    type Output = u32;
    const FILL: u8 = b' ';

    fn compute(&self, parts: &[&[u8]]) -> u32 {
        parts.iter().copied().flatten().map(|byte| u32::from(*byte)).sum()
    }
}

pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    let mut long_name = None;
    for entry in Archive::view(bytes)?.entries() {
        if let ContentRef::LongName(long) = entry.content() {
            long_name = Some(long.name());
            continue;
        }
        write!(out, "{} {:04o} {} ", entry.kind().escape_ascii(), entry.mode(), entry.size())?;
        if *entry.format() == USTAR && !entry.folder().is_empty() {
            write!(out, "{}/", entry.folder().escape_ascii())?;
        }
        writeln!(out, "{}", long_name.take().unwrap_or(entry.name()).escape_ascii())?;
    }
    Ok(())
}

pub fn sample() -> Result<Vec<u8>, Error> {
    let entries = [("hello.txt", "hello\n"), ("docs/empty", "")].map(|(name, text)| Entry {
        name: name.as_bytes(),
        mode: 0o644,
        owners: *b"0000000\x000000000\0",
        size: 0,
        modified: 1_700_000_000,
        sum: 0,
        kind: b'0',
        link: b"",
        format: USTAR,
        owner_names_and_device: [0; 80],
        folder: b"",
        _padding: [0; 12],
        content: Content::Data(text.as_bytes()),
    });
    Archive { entries: List::new(&entries), zeros: &[0; 1023] }.encode_filled_to_vec()
}
