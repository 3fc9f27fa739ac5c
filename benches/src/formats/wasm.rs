//! Adds up the sizes of a module's sections, and the indices and name lengths of its exports. Names must be UTF-8.

use std::io::{Cursor as Stream, Read, Seek};

use binrw::BinRead;
use deku::prelude::*;
use layout_core::codec::Leb128;
use layout_core::{List, Overlay};

use super::{Cursor, items, word};
use crate::examples::formats::wasm::{Content, ContentRef, Export, Kind, Module, Section};
use crate::{Contender, each};

pub const CONTENDERS: &[Contender<fn(&[Vec<u8>]) -> u64>] = &[
    ("overlay", |items| each(items, ours)),
    ("overlay, List", |items| each(items, ours_listed)),
    ("by hand", |items| each(items, by_hand)),
    ("wasmparser", |items| each(items, with_wasmparser)),
    ("binrw", |items| each(items, with_binrw)),
    ("deku", |items| each(items, with_deku)),
];

pub fn input() -> Vec<Vec<u8>> {
    items(|rng| {
        let names = Vec::from_iter((0..rng.usize(4..20)).map(|_| word(rng)));
        let exports = Vec::from_iter(names.iter().map(|name| Export { name, kind: Kind::Func, index: rng.u32(..300) }));
        let other = |id, len| Section { id, size: 0, content: Content::Other(&[1; 400][..len]) };
        let exports = Section { id: 7, size: 0, content: Content::Exports { all: List::new(&exports) } };
        let sections = [other(1, rng.usize(1..60)), other(4, rng.usize(1..400)), exports, other(11, rng.usize(2..400))];
        Module { magic: [0; 4], version: 0, sections: List::new(&sections) }.encode_filled_to_vec().unwrap()
    })
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Start {
    #[overlay(magic = *b"\0asm\x01\0\0\0")]
    _magic: [u8; 8],
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct AnySection<'a> {
    id: u8,
    #[overlay(codec = Leb128)]
    size: u32,
    #[overlay(len = size)]
    content: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Counted<'a> {
    #[overlay(codec = Leb128)]
    count: u32,
    #[overlay(rest)]
    elements: &'a [u8],
}

fn ours(bytes: &[u8]) -> Option<u64> {
    let mut sum = 0;
    for section in AnySection::iter(Start::split(bytes).ok()?.1) {
        let section = section.ok()?;
        sum += u64::from(section.size());
        if section.id() == 7 {
            let exports = Counted::view(section.content()).ok()?;
            let mut rest = exports.elements();
            for _ in 0..exports.count() {
                let (export, after) =
                    Export::split(rest).ok().filter(|(export, _)| !matches!(export.kind(), Kind::Other(_)))?;
                (rest, sum) = (after, sum + export.name().len() as u64 + u64::from(export.index()));
            }
            rest.is_empty().then_some(())?;
        }
    }
    Some(sum)
}

fn ours_listed(bytes: &[u8]) -> Option<u64> {
    let mut sum = 0;
    for section in Module::view(bytes).ok()?.sections() {
        sum += u64::from(section.size());
        if let ContentRef::Exports(exports) = section.content() {
            for export in exports.all() {
                (!matches!(export.kind(), Kind::Other(_))).then_some(())?;
                sum += export.name().len() as u64 + u64::from(export.index());
            }
        }
    }
    Some(sum)
}

#[inline(always)]
fn leb128(mut next: impl FnMut() -> Option<u8>) -> Option<u32> {
    let mut value = 0;
    for shift in [0, 7, 14, 21] {
        let byte = next()?;
        value |= u32::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return Some(value);
        }
    }
    next().filter(|byte| *byte < 16).map(|byte| value | u32::from(byte) << 28)
}

fn by_hand(bytes: &[u8]) -> Option<u64> {
    let (mut module, mut sum) = (Cursor(bytes.strip_prefix(b"\0asm\x01\0\0\0")?), 0);
    while let Some(id) = module.byte() {
        let size = leb128(|| module.byte())?;
        let mut section = Cursor(module.take(size as usize)?);
        sum += u64::from(size);
        if id == 7 {
            for _ in 0..leb128(|| section.byte())? {
                let len = leb128(|| section.byte())?;
                let name = str::from_utf8(section.take(len as usize)?).ok()?;
                section.byte().filter(|kind| *kind <= 4)?;
                sum += name.len() as u64 + u64::from(leb128(|| section.byte())?);
            }
            section.0.is_empty().then_some(())?;
        }
    }
    Some(sum)
}

fn with_wasmparser(bytes: &[u8]) -> Option<u64> {
    let mut sum = 0;
    for payload in wasmparser::Parser::new(0).parse_all(bytes) {
        let payload = payload.ok()?;
        sum += payload.as_section().map_or(0, |(_, range)| range.len() as u64);
        if let wasmparser::Payload::ExportSection(exports) = payload {
            for export in exports {
                let export = export.ok()?;
                sum += export.name.len() as u64 + u64::from(export.index);
            }
        }
    }
    Some(sum)
}

/// Neither binrw nor deku has LEB128.
struct Varint(u32);

impl BinRead for Varint {
    type Args<'a> = ();

    fn read_options<R: Read + Seek>(reader: &mut R, _: binrw::Endian, (): ()) -> binrw::BinResult<Self> {
        leb128(|| u8::read(reader).ok()).map(Self).ok_or(binrw::Error::NoVariantMatch { pos: 0 })
    }
}

impl DekuReader<'_> for Varint {
    fn from_reader_with_ctx<R: Read + Seek>(reader: &mut Reader<R>, (): ()) -> Result<Self, DekuError> {
        leb128(|| u8::from_reader_with_ctx(reader, ()).ok()).map(Self).ok_or(DekuError::IdVariantNotFound)
    }
}

#[derive(BinRead, DekuRead)]
#[br(little)]
struct TheirSection {
    id: u8,
    size: Varint,
    #[br(count = size.0)]
    #[deku(count = "size.0")]
    content: Vec<u8>,
}

#[derive(BinRead, DekuRead)]
#[br(little)]
#[allow(dead_code, reason = "the count is read to find the exports")]
struct TheirExports {
    count: Varint,
    #[br(count = count.0)]
    #[deku(count = "count.0")]
    all: Vec<TheirExport>,
}

#[derive(BinRead, DekuRead)]
#[br(little)]
#[allow(dead_code, reason = "they are read to be checked")]
struct TheirExport {
    len: Varint,
    #[br(count = len.0)]
    #[deku(count = "len.0")]
    name: Vec<u8>,
    #[br(assert(kind <= 4))]
    #[deku(assert = "*kind <= 4")]
    kind: u8,
    index: Varint,
}

/// Reads a value from the front of some bytes, and gives the others.
type Split<T> = fn(&[u8]) -> Option<(T, &[u8])>;

#[inline(always)]
fn decoded(bytes: &[u8], section: Split<TheirSection>, exports: Split<TheirExports>) -> Option<u64> {
    let (mut rest, mut sum) = (bytes.strip_prefix(b"\0asm\x01\0\0\0")?, 0);
    while !rest.is_empty() {
        let (section, after) = section(rest)?;
        (rest, sum) = (after, sum + u64::from(section.size.0));
        if section.id == 7 {
            for export in exports(&section.content).filter(|(_, rest)| rest.is_empty())?.0.all {
                sum += str::from_utf8(&export.name).ok()?.len() as u64 + u64::from(export.index.0);
            }
        }
    }
    Some(sum)
}

fn with_binrw(bytes: &[u8]) -> Option<u64> {
    fn split<T: for<'a> BinRead<Args<'a> = ()>>(bytes: &[u8]) -> Option<(T, &[u8])> {
        let mut stream = Stream::new(bytes);
        Some((T::read_le(&mut stream).ok()?, &bytes[stream.position() as usize..]))
    }
    decoded(bytes, split, split)
}

fn with_deku(bytes: &[u8]) -> Option<u64> {
    fn split<T: for<'a> DekuContainerRead<'a>>(bytes: &[u8]) -> Option<(T, &[u8])> {
        T::from_bytes((bytes, 0)).ok().map(|((rest, _), value)| (value, rest))
    }
    decoded(bytes, split, split)
}
