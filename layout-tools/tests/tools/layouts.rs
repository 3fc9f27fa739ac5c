//! Layouts that between them use every feature. None depends on the target.

use std::ffi::CStr;
use std::net::Ipv4Addr;

use layout_core::{FixedStr, Layout, List, Overlay};

pub const ALL: &[&Layout] =
    &[Device::LAYOUT, Mixed::LAYOUT, Message::LAYOUT, Attribute::LAYOUT, Pair::LAYOUT, Sensor::LAYOUT];

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u16)]
pub struct Control {
    pub start: bool,
    pub busy: bool,
    #[overlay(bits = 3)]
    pub mode: u8,
    #[overlay(bit = 7)]
    pub irq: bool,
    #[overlay(bits = 8..=15)]
    pub divisor: u8,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little)]
pub union ControlWord {
    pub raw: u16,
    #[overlay(flatten)]
    pub fields: Control,
}

#[derive(Overlay)]
#[overlay(endian = little, size = 4)]
pub struct Device {
    #[overlay(flatten)]
    pub control: ControlWord,
    pub data: u16,
    #[overlay(alias = data + 1)]
    pub data_high: u8,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(bits = 2)]
pub enum Colour {
    Red,
    Green,
    DarkRed,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u16)]
pub struct Jump {
    #[overlay(bits = [8..=11, 0..=2, 15])]
    pub offset: i16,
    #[overlay(bits = 3..=4)]
    pub colour: Colour,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = generic)]
pub struct Pair {
    pub a: u16,
    pub b: i8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Mixed {
    #[overlay(magic = 0x4D42)]
    pub magic: u16,
    #[overlay(bits = 3)]
    pub p: u8,
    #[overlay(bits = 64)]
    pub x: u64,
    #[overlay(bits = 5)]
    pub s: i8,
    #[overlay(endian = little)]
    pub little: u32,
    pub ratio: f32,
    pub jump: Jump,
    pub pairs: [Pair; 2],
    #[overlay(bits = 4)]
    pub nibbles: [u8; 4],
    pub name: FixedStr<4>,
    pub address: Ipv4Addr,
    _reserved: u8,
    pub wide: u128,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big)]
pub struct Echo {
    pub id: u16,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Body {
    #[overlay(tag = 0)]
    Empty,
    #[overlay(tag = 1 | 2)]
    Echo(Echo),
    #[overlay(tag = 3..)]
    Code(u32),
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Message<'a> {
    pub kind: u8,
    #[overlay(require = words >= 1)]
    pub words: u8,
    pub n: u16,
    #[overlay(len = words * 4 - 4)]
    pub options: &'a [u8],
    #[overlay(count = n)]
    pub entries: List<'a, Pair>,
    #[overlay(when = kind == 2)]
    pub stamp: Option<u32>,
    #[overlay(tag = kind)]
    pub body: Body,
    #[overlay(rest)]
    pub payload: &'a [u8],
    pub check: u8,
}

/// A netlink attribute, which may hold more of its kind.
#[derive(Overlay, Clone)]
#[overlay(endian = little, align = 4)]
pub struct Attribute<'a> {
    pub len: u16,
    #[overlay(bits = 14)]
    pub kind: u16,
    #[overlay(bits = 2)]
    pub flags: u8,
    #[overlay(tag = kind, len = len - 4)]
    pub value: Value<'a>,
}

#[derive(Overlay, Clone)]
#[overlay(tagged, endian = little)]
pub enum Value<'a> {
    #[overlay(tag = 3)]
    Name(&'a CStr),
    #[overlay(tag = 4)]
    Mtu(u32),
    #[overlay(tag = 18)]
    LinkInfo(List<'a, Attribute<'a>>),
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u16, bit_order = msb0, default = 0x8000)]
pub struct Alarm {
    pub armed: bool,
    #[overlay(bits = 4..=7, access = w1c)]
    pub pending: u8,
    #[overlay(bits = 2, stride = 4)]
    pub levels: [u8; 2],
}

#[derive(Overlay)]
#[overlay(registers, addressing = index, endian = big)]
pub struct Sensor {
    #[overlay(access = ro, read_effect)]
    pub sample: i16,
    pub alarm: Alarm,
    #[overlay(at = 0x10, stride = 2)]
    pub limits: [u32; 2],
}
