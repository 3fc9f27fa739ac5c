//! A `no_std` user of the derive, under the strictest lints. Other crates flatten its types.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused, clippy::pedantic)]

use core::ffi::CStr;

use layout_core::{FixedStr, List, Overlay};

/// How fast a device runs.
#[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
#[overlay(bits = 2)]
pub enum Speed {
    /// Stopped.
    Off,
    /// Slow.
    Low,
    /// Fast.
    High,
}

/// Not visible to the crates that flatten [`Flags`].
#[derive(Overlay, Clone, Copy, Debug)]
#[overlay(bits = 1, exhaustive)]
enum Secret {
    No,
    Yes,
}

/// A word.
#[derive(Overlay, Clone, Copy, Debug)]
#[overlay(word = u8)]
pub struct Flags {
    /// Whether it is on.
    pub enable: bool,
    /// See [`Speed`].
    pub speed: Speed,
    secret: Secret,
    /// The level.
    #[overlay(bits = 4, default = 9)]
    pub level: u8,
}

/// A record that flattens a word.
#[derive(Overlay, Clone, Copy, Debug)]
#[overlay(endian = big)]
pub struct Header {
    /// The flags.
    #[overlay(flatten)]
    pub flags: Flags,
    /// The length.
    pub length: u16,
}

/// One of two identical items.
pub mod left {
    /// A twin.
    #[derive(layout_core::Overlay, Debug)]
    #[overlay(endian = little)]
    pub struct Twin {
        /// Its value.
        pub value: u16,
    }
}

/// The other.
pub mod right {
    /// A twin.
    #[derive(layout_core::Overlay, Debug)]
    #[overlay(endian = little)]
    pub struct Twin {
        /// Its value.
        pub value: u16,
    }
}

/// A newtype.
#[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port(pub u16);

/// A tagged union.
#[derive(Overlay, Debug)]
#[overlay(tagged, endian = generic)]
pub enum Body<'a> {
    /// Nothing.
    #[overlay(tag = 0)]
    Empty,
    /// A port.
    #[overlay(tag = 1 | 4..=6)]
    Port(Port),
    /// A name.
    #[overlay(other)]
    Name(&'a CStr),
}

/// A variable record with one field of each kind.
#[derive(Overlay, Debug)]
#[overlay(endian = generic)]
pub struct Message<'a> {
    /// The header.
    #[overlay(flatten)]
    pub header: Header,
    /// The sender.
    pub sender: FixedStr<4>,
    /// The kind of body.
    #[overlay(require = kind < 200)]
    pub kind: u8,
    /// Some ports.
    #[overlay(count = header.level)]
    pub ports: List<'a, Port>,
    /// A stamp.
    #[overlay(when = header.enable)]
    pub stamp: Option<u32>,
    /// The body.
    #[overlay(tag = kind, len = header.length)]
    pub body: Body<'a>,
}

/// A record with a parameter of each kind.
#[derive(Overlay, Debug)]
#[overlay(endian = generic)]
pub struct Batch<T, const N: usize = 2> {
    /// The first item's number.
    pub first: u16,
    /// The items.
    pub items: [T; N],
    /// Their sum.
    pub sum: u16,
}

/// A tagged union with a parameter and named fields.
#[derive(Overlay, Debug)]
#[overlay(tagged, endian = big)]
pub enum Order<T> {
    /// A move.
    #[overlay(tag = 1)]
    Move {
        /// How far.
        by: T,
        /// How fast.
        speed: u8,
    },
}

/// A tagged union of words.
#[derive(Overlay, Clone, Copy, Debug)]
#[overlay(tagged)]
pub enum Setting {
    /// No setting.
    #[overlay(tag = 0)]
    Keep,
    /// New flags.
    #[overlay(tag = 1)]
    Flags(Flags),
}

/// A block with a parameter.
#[derive(Overlay, Debug)]
#[overlay(registers)]
pub struct Bank<const N: usize> {
    /// The registers.
    pub flags: [Flags; N],
}
