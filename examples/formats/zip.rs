//! A ZIP archive, with zip64 (PKWARE's APPNOTE). All but its last record are found by offsets.

use std::io::Write;

use crc::{CRC_32_ISO_HDLC, Crc};
use layout_core::{Far, List, Overlay};

use crate::tool::{Failure, bad_input};

const CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
/// Stands for a number that zip64 keeps elsewhere.
const ELSEWHERE: u32 = u32::MAX;

#[derive(Overlay, Default)]
#[overlay(endian = little)]
pub struct End<'a> {
    #[overlay(magic = *b"PK\x05\x06")]
    pub magic: [u8; 4],
    pub disks: [u16; 2],
    pub entries_here: u16,
    pub entries: u16,
    pub size: u32,
    pub start: u32,
    #[overlay(len_prefix = u16)]
    pub comment: &'a [u8],
    #[overlay(offset = start, count = entries)]
    pub directory: Far<List<'static, Entry<'static>>>,
}

/// What comes just before the [`End`] of a zip64 archive.
#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Locator {
    #[overlay(magic = *b"PK\x06\x07")]
    pub magic: [u8; 4],
    pub disk: u32,
    pub start: u64,
    pub disks: u32,
    #[overlay(offset = start)]
    pub end: Far<End64>,
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct End64 {
    #[overlay(magic = *b"PK\x06\x06")]
    pub magic: [u8; 4],
    #[overlay(at = 32)]
    pub entries: u64,
    pub size: u64,
    pub start: u64,
    #[overlay(offset = start, count = entries)]
    pub directory: Far<List<'static, Entry<'static>>>,
}

/// An entry of the central directory.
#[derive(Overlay, Default)]
#[overlay(endian = little)]
pub struct Entry<'a> {
    #[overlay(magic = *b"PK\x01\x02")]
    pub magic: [u8; 4],
    pub made_by: u16,
    pub method: Method,
    pub crc: u32,
    pub packed: u32,
    pub size: u32,
    pub name_len: u16,
    pub extras_len: u16,
    pub comment_len: u16,
    pub attributes: [u16; 4],
    pub start: u32,
    #[overlay(len = name_len)]
    pub name: &'a [u8],
    #[overlay(len = extras_len, args = [size, packed, start])]
    pub extras: List<'a, Extra<'a>>,
    #[overlay(len = comment_len)]
    pub comment: &'a [u8],
    #[overlay(offset = start, args = [len = packed])]
    pub file: Far<File<'static>>,
}

#[derive(Overlay, Default, Clone, Copy)]
#[overlay(endian = little)]
pub struct Method {
    pub version: u16,
    pub flags: u16,
    /// 0 if the data is stored as it is.
    pub compression: u16,
    pub time: u16,
    pub date: u16,
}

#[derive(Overlay)]
#[overlay(endian = little, given = [size: u32, packed: u32, start: u32])]
pub struct Extra<'a> {
    pub id: u16,
    #[overlay(tag = id, len_prefix = u16, args = [size, packed, start])]
    pub value: Value<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = little, given = [size: u32, packed: u32, start: u32])]
pub enum Value<'a> {
    /// Holds only the numbers that its entry could not.
    #[overlay(tag = 1)]
    Zip64 {
        #[overlay(when = size == ELSEWHERE)]
        size64: Option<u64>,
        #[overlay(when = packed == ELSEWHERE)]
        packed64: Option<u64>,
        #[overlay(when = start == ELSEWHERE)]
        start64: Option<u64>,
        #[overlay(
            offset = if start == ELSEWHERE { start64 } else { start },
            args = [len = if packed == ELSEWHERE { packed64 } else { packed }],
        )]
        file: Far<File<'static>>,
    },
    #[overlay(other)]
    Other(&'a [u8]),
}

/// A local header and its data. Its own sizes may be blank, so the directory gives the length.
#[derive(Overlay, Default)]
#[overlay(endian = little, given = [len: u64])]
pub struct File<'a> {
    #[overlay(magic = *b"PK\x03\x04")]
    pub magic: [u8; 4],
    pub method: Method,
    /// It is of the unpacked data, so only a stored file's can be checked or filled.
    #[overlay(checksum = CRC, over = data..)]
    pub crc: u32,
    pub packed: u32,
    pub size: u32,
    pub name_len: u16,
    pub extras_len: u16,
    #[overlay(len = name_len)]
    pub name: &'a [u8],
    #[overlay(len = extras_len)]
    pub extras: &'a [u8],
    #[overlay(len = len)]
    pub data: &'a [u8],
}

pub fn print(bytes: &[u8], out: &mut dyn Write) -> Result<(), Failure> {
    let mut splits = (0..bytes.len()).rev().map(|at| bytes.split_at(at));
    let found = splits.find_map(|(front, back)| Some((front, End::split(back).ok().filter(|end| end.1.is_empty())?.0)));
    let (front, end) = found.ok_or_else(|| bad_input("no record of an archive's end lies at the file's end"))?;
    let directory = match front.last_chunk::<{ Locator::SIZE }>().and_then(|last| Locator::view(last).ok()) {
        Some(locator) => locator.end().view(bytes)?.directory().view(bytes)?,
        None => end.directory().view(bytes)?,
    };
    for entry in directory {
        let wide = entry.extras().iter().find_map(|extra| match extra.value() {
            ValueRef::Zip64(wide) => Some(wide),
            _ => None,
        });
        let size = wide.and_then(|wide| wide.size64()).unwrap_or(entry.size().into());
        let data = wide.map_or(entry.file(), |wide| wide.file()).view(bytes)?.data();
        let (name, first) = (entry.name().escape_ascii(), Vec::from_iter(data.iter().take(4)));
        writeln!(out, "{name}: {size} bytes in {}, crc {:08x}, starts {first:?}", data.len(), entry.crc())?;
    }
    Ok(())
}

/// An archive of stored files. An offset determines nothing, so each is taken from what has been written.
pub fn archive(files: &[(&str, &[u8])]) -> Result<Vec<u8>, Failure> {
    let small = |number: usize| u32::try_from(number).ok().filter(|number| *number != ELSEWHERE);
    let small = |number| small(number).ok_or_else(|| bad_input("the archive would need zip64"));
    let (mut bytes, mut directory, method) =
        (Vec::new(), Vec::new(), Method { version: 10, date: 0x21, ..Method::default() });
    for &(name, data) in files {
        let (name, size, start) = (name.as_bytes(), small(data.len())?, small(bytes.len())?);
        let file = File { method, packed: size, size, name, data, ..File::default() };
        let written = File::given(size.into()).encode_filled_to_vec(&file)?;
        let crc = File::given(size.into()).view(&written)?.crc();
        directory
            .extend(Entry { method, crc, packed: size, size, start, name, ..Entry::default() }.encode_filled_to_vec()?);
        bytes.extend(written);
    }
    let (entries, size, start) =
        (files.len().try_into().map_err(bad_input)?, small(directory.len())?, small(bytes.len())?);
    let end = End { entries_here: entries, entries, size, start, ..End::default() }.encode_filled_to_vec()?;
    Ok([bytes, directory, end].concat())
}

pub fn sample() -> Result<Vec<u8>, Failure> {
    archive(&[("hello.txt", b"hello\n"), ("docs/empty", b"")])
}
