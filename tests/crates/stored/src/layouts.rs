//! Every kind of layout and field. The stored files describe these, so they never change. None depends on the target.

use core::ffi::CStr;
use core::net::{Ipv4Addr, Ipv6Addr};
use core::num::NonZeroU8;

use arbitrary_int::{i12, u4};
use layout_core::{BigEndian, FixedStr, List, Overlay, U16};

bitflags::bitflags! {
    #[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Rights: u8 {
        const RUN = 1;
        const READ = 4;
    }
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(bits = 2)]
pub enum Closed {
    Off,
    Slow = 2,
    Fast,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Open {
    One = 1,
    #[overlay(other)]
    Other(u8),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(bits = 1, exhaustive, c_name = side)]
pub enum Side {
    #[overlay(c_name = SIDE_LEFT)]
    Left,
    Right,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(i16)]
pub enum Slope {
    Down = -300,
    Up = 300,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Port(pub u16);

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u8)]
pub struct Status {
    pub ready: bool,
    pub speed: Closed,
    #[overlay(bits = 4..8, access = w1c)]
    pub pending: u8,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u12, bit_order = msb0, default = 1)]
pub struct Twelve {
    pub side: Side,
    #[overlay(bits = [5..7, 3])]
    pub scattered: i8,
    #[overlay(bits = 7..9, stride = 2)]
    pub levels: [u8; 2],
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u24)]
pub struct Line {
    pub status: Status,
    pub trim: i12,
    #[overlay(magic = 5)]
    pub version: u4,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u64)]
pub struct Long {
    #[overlay(bits = 60)]
    pub count: u64,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u128)]
pub struct Widest {
    #[overlay(bits = 100)]
    pub low: u128,
    #[overlay(bits = 28)]
    pub high: i32,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = generic)]
pub struct Pair {
    pub a: u16,
    #[overlay(bits = 3)]
    pub b: i8,
    #[overlay(bits = 5, default = 9)]
    pub c: u8,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little)]
pub union Halves {
    pub whole: u16,
    pub bytes: [u8; 2],
    #[overlay(flatten)]
    pub status: Status,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(tagged, endian = big)]
pub enum Body {
    #[overlay(tag = 0)]
    Empty,
    #[overlay(tag = 1 | 4..=6)]
    Pair(Pair),
    #[overlay(tag = 200..)]
    Code(u16),
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big)]
pub struct Command {
    #[overlay(tag = kind)]
    pub body: Body,
    #[overlay(require = kind != 255)]
    pub kind: u8,
}

#[derive(Overlay)]
#[overlay(endian = little, pad_to = 112, align = 8)]
pub struct Fields {
    #[overlay(magic = b"ST")]
    pub mark: [u8; 2],
    #[overlay(flatten)]
    pub halves: Halves,
    pub flag: bool,
    pub open: Open,
    pub slope: Slope,
    pub port: Port,
    pub name: FixedStr<4>,
    pub v4: Ipv4Addr,
    pub v6: Ipv6Addr,
    pub ordered: U16<BigEndian>,
    #[overlay(endian = big, rename = swapped)]
    pub big: u32,
    pub single: f32,
    pub double: f64,
    pub wide: i128,
    pub grid: [[i8; 2]; 2],
    pub pairs: [Pair; 2],
    pub command: Command,
    pub rights: Rights,
    #[overlay(raw = u8)]
    pub count: NonZeroU8,
    #[overlay(bits = 4)]
    pub nibbles: [u8; 4],
    #[overlay(align = 2, stride = 3)]
    pub spread: [u16; 2],
    _reserved: u8,
    #[overlay(bits = [776..784, 768..772], readonly)]
    pub pieces: u16,
    #[overlay(at = 100)]
    pub inner: Status,
    #[overlay(alias = single + 2)]
    pub exponent: u16,
}

macro_rules! c_structs {
    ($($name:ident [$($keys:tt)*])*) => {$(
        #[derive(Overlay)]
        #[overlay(endian = little, $($keys)*)]
        pub struct $name {
            pub a: u8,
            #[overlay(bits = 3)]
            pub b: u32,
            pub c: u64,
        }
    )*};
}

c_structs!(Sysv [abi = sysv] I386 [abi = i386] Aapcs [abi = aapcs, packed] Msvc [abi = msvc, pack = 2]);

#[derive(Overlay)]
#[overlay(registers, endian = little)]
pub struct Timer {
    pub status: Status,
    #[overlay(at = 4, access = ro, read_effect)]
    pub count: u32,
    #[overlay(stride = 4, access = wo)]
    pub compare: [u16; 2],
}

#[derive(Overlay)]
#[overlay(registers, addressing = index, endian = big)]
pub struct Sensor {
    pub sample: i16,
    #[overlay(at = 0x10)]
    pub status: Status,
}

#[derive(Overlay)]
#[overlay(endian = little, volatile)]
pub struct Descriptor {
    pub address: u32,
    pub len: u32,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Message<'a> {
    pub kind: u8,
    #[overlay(require = words >= 1)]
    pub words: u8,
    #[overlay(len = words * 2 - 2)]
    pub options: &'a [u8],
    #[overlay(count = if kind == 1 { words } else { 0 })]
    pub pairs: List<'a, Pair>,
    #[overlay(when = kind & 1 != 0, align = 2)]
    pub stamp: Option<u16>,
    pub sender: &'a CStr,
    #[overlay(tag = kind, shrink)]
    pub body: Body,
    #[overlay(rest)]
    pub ports: List<'a, u16>,
    pub check: u8,
}

#[derive(Overlay)]
#[overlay(endian = little, align = 4)]
pub struct Attribute<'a> {
    pub len: u8,
    pub kind: [u8; 1],
    #[overlay(tag = kind, len = len - Self::SIZE)]
    pub value: Value<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = little)]
pub enum Value<'a> {
    #[overlay(tag = b"n")]
    Name(&'a CStr),
    #[overlay(tag = b"l")]
    Nested(List<'a, Attribute<'a>>),
    #[overlay(other)]
    Other(&'a [u8]),
}
