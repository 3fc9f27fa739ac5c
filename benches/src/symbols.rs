//! Scans of a table of ELF symbols: the total size of the global functions, and the sum of one field.

use std::io::Cursor;

use layout_core::Overlay;
use zerocopy::FromBytes;
use zerocopy::little_endian::{U16, U32, U64};

use crate::Contender;

pub type Scan = fn(&[u8]) -> u64;

#[derive(Overlay)]
#[overlay(endian = little, size = 24)]
struct Ours {
    name: u32,
    #[overlay(bits = 4)]
    kind: u8,
    #[overlay(bits = 4)]
    binding: u8,
    other: u8,
    section: u16,
    value: u64,
    size: u64,
}

/// The table again, as records that are small enough for a scan of one field to be vectorised.
#[derive(Overlay)]
#[overlay(endian = big)]
struct Sample {
    #[overlay(bits = 4)]
    channel: u8,
    #[overlay(bits = 12)]
    level: u16,
    stamp: u16,
}

#[derive(zerocopy::FromBytes, zerocopy::KnownLayout, zerocopy::Immutable)]
#[repr(C)]
struct Zerocopy {
    name: U32,
    info: u8,
    other: u8,
    section: U16,
    value: U64,
    size: U64,
}

#[allow(dead_code, unused_parens)]
mod others {
    use deku::prelude::*;
    use modular_bitfield::prelude::*;
    use packed_struct::prelude::*;

    #[bitfield]
    pub struct Modular {
        name: u32,
        pub kind: B4,
        pub binding: B4,
        other: u8,
        section: u16,
        value: u64,
        pub size: u64,
    }

    #[derive(PackedStruct)]
    #[packed_struct(bit_numbering = "msb0", endian = "lsb")]
    pub struct Packed {
        name: u32,
        #[packed_field(bits = "32..=35")]
        pub binding: u8,
        #[packed_field(bits = "36..=39")]
        pub kind: u8,
        other: u8,
        section: u16,
        value: u64,
        pub size: u64,
    }

    #[derive(DekuRead)]
    #[deku(endian = "little")]
    pub struct Deku {
        name: u32,
        #[deku(bits = 4)]
        pub binding: u8,
        #[deku(bits = 4)]
        pub kind: u8,
        other: u8,
        section: u16,
        value: u64,
        pub size: u64,
    }

    #[derive(binrw::BinRead)]
    #[br(little)]
    pub struct Binrw {
        name: u32,
        pub info: u8,
        other: u8,
        section: u16,
        value: u64,
        pub size: u64,
    }
}

/// Adds up the sizes, given each symbol's kind, binding and size.
#[inline(always)]
fn total(symbols: impl Iterator<Item = (u8, u8, u64)>) -> u64 {
    symbols.fold(0, |sum, (kind, binding, size)| sum.wrapping_add(if kind == 2 && binding == 1 { size } else { 0 }))
}

#[inline(always)]
fn each(table: &[u8], fields: impl Fn(&[u8; 24]) -> (u8, u8, u64)) -> u64 {
    total(table.as_chunks().0.iter().map(fields))
}

pub const CONTENDERS: &[Contender<Scan>] = &[
    ("by hand", |table| each(table, |s| (s[4] & 15, s[4] >> 4, u64::from_le_bytes(*s.last_chunk().unwrap())))),
    ("overlay", |table| total(Ours::slice(table).unwrap().iter().map(|s| (s.kind(), s.binding(), s.size())))),
    ("zerocopy", |table| {
        total(<[Zerocopy]>::ref_from_bytes(table).unwrap().iter().map(|s| (s.info & 15, s.info >> 4, s.size.get())))
    }),
    ("modular-bitfield", |table| {
        each(table, |symbol| {
            let s = others::Modular::from_bytes(*symbol);
            (s.kind(), s.binding(), s.size())
        })
    }),
    ("packed_struct", |table| {
        each(table, |symbol| {
            let s: others::Packed = packed_struct::PackedStruct::unpack(symbol).unwrap();
            (s.kind, s.binding, s.size)
        })
    }),
    ("deku", |table| {
        each(table, |symbol| {
            let s = others::Deku::try_from(&symbol[..]).unwrap();
            (s.kind, s.binding, s.size)
        })
    }),
    ("binrw", |table| {
        each(table, |symbol| {
            let s: others::Binrw = binrw::BinRead::read(&mut Cursor::new(symbol)).unwrap();
            (s.info & 15, s.info >> 4, s.size)
        })
    }),
];

pub const ONE_FIELD: &[Contender<Scan>] = &[
    ("by hand", |table| {
        let levels = table.as_chunks::<4>().0.iter().map(|sample| u16::from_be_bytes([sample[0], sample[1]]) & 0xFFF);
        levels.map(u32::from).sum::<u32>().into()
    }),
    ("overlay", |table| {
        Sample::slice(table).unwrap().iter().map(|sample| u32::from(sample.level())).sum::<u32>().into()
    }),
    ("zerocopy", |table| {
        let samples = <[[zerocopy::big_endian::U16; 2]]>::ref_from_bytes(table).unwrap();
        samples.iter().map(|sample| u32::from(sample[0].get() & 0xFFF)).sum::<u32>().into()
    }),
];
