//! Layouts that between them have every kind of field, for the tests of the features.
#![no_std]
#![forbid(unsafe_code)]

use core::ffi::CStr;
use core::net::{Ipv4Addr, Ipv6Addr};

use arbitrary_int::{i12, u4};
use layout_core::{BigEndian, FixedStr, List, Overlay, U16};

#[cfg(doctest)]
#[doc = include_str!("../../../../docs/features.md")]
mod page {}

bitflags::bitflags! {
    #[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Permissions: u16 {
        const RUN = 1;
        const WRITE = 2;
        const READ = 4;
    }
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(bits = 2)]
pub enum Parity {
    None,
    Even = 2,
    Odd,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(word = u24)]
pub struct Line {
    pub enable: bool,
    pub parity: Parity,
    #[overlay(bits = 4..8, default = 1)]
    pub divisor: u8,
    pub trim: i12,
    #[overlay(magic = 5)]
    pub version: u4,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little)]
pub union Halves {
    pub whole: u16,
    pub bytes: [u8; 2],
    pub flag: bool,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Echo {
    #[overlay(magic = 0xEC)]
    pub mark: u8,
    #[overlay(default = 1)]
    pub id: u8,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(tagged, endian = big)]
pub enum Body {
    #[overlay(tag = 0)]
    Empty,
    #[overlay(tag = 1 | 2)]
    Echo(Echo),
    #[overlay(tag = 3)]
    Code(u16),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Command {
    #[overlay(tag = kind)]
    pub body: Body,
    #[overlay(require = kind < 200)]
    pub kind: u8,
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Everything {
    pub line: Line,
    #[overlay(flatten)]
    pub halves: Halves,
    pub command: Command,
    pub name: FixedStr<4>,
    pub v4: Ipv4Addr,
    pub v6: Ipv6Addr,
    pub port: U16<BigEndian>,
    pub single: f32,
    pub double: f64,
    pub wide: i128,
    pub grid: [[i8; 2]; 2],
    pub permissions: Permissions,
    #[overlay(raw = u8)]
    pub count: core::num::NonZeroU8,
    #[overlay(bits = [556..560, 552..556])]
    pub swapped: u8,
    _reserved: u8,
    #[overlay(alias = single)]
    pub single_bits: u32,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Several<T, const N: usize> {
    pub items: [T; N],
    pub last: T,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(word = u6)]
pub struct Target {
    #[overlay(bits = 2, magic = 1)]
    pub mark: u8,
    pub address: u4,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(tagged)]
pub enum Operands {
    #[overlay(tag = 0)]
    Halt,
    #[overlay(tag = 1)]
    Jump(Target),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(word = u8)]
pub struct Instruction {
    #[overlay(bits = 2)]
    pub opcode: u8,
    #[overlay(tag = opcode)]
    pub operands: Operands,
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = generic)]
pub struct Message<'a> {
    pub kind: u8,
    pub n: u8,
    #[overlay(count = n)]
    pub values: List<'a, u16>,
    #[overlay(when = kind == 3)]
    pub stamp: Option<u8>,
    pub sender: &'a CStr,
    #[overlay(tag = kind, len = 2)]
    pub body: Body,
}
