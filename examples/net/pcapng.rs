//! The pcapng file: blocks, in sections that each have a byte order of their own.

use layout_core::{List, Overlay};

use super::link::LinkType;

/// The kind of the block that starts a section. It reads the same in both byte orders.
pub const SECTION: u32 = 0x0A0D_0D0A;

/// A section's first field, which only the section's byte order reads as this number.
pub const ORDER_MARK: u32 = 0x1A2B_3C4D;

/// As much of a section's first block as it takes to find the byte order.
#[derive(Overlay)]
#[overlay(endian = generic, size = 12)]
pub struct SectionStart {
    #[overlay(magic = SECTION)]
    pub kind: u32,
    pub _total_len: u32,
    #[overlay(magic = ORDER_MARK)]
    pub order_mark: u32,
}

#[derive(Overlay)]
#[overlay(endian = generic)]
pub struct Block<'a> {
    pub kind: u32,
    #[overlay(require = total_len % 4 == 0)]
    pub total_len: u32,
    #[overlay(tag = kind, len = total_len - Self::SIZE)]
    pub body: Body<'a>,
    #[overlay(require = repeated_len == total_len)]
    pub repeated_len: u32,
}

#[derive(Overlay)]
#[overlay(tagged, endian = generic)]
pub enum Body<'a> {
    #[overlay(tag = SECTION)]
    Section(Section),
    #[overlay(tag = 1)]
    Interface(Interface<'a>),
    #[overlay(tag = 2)]
    Obsolete(ObsoletePacket<'a>),
    /// A [`SimplePacket`], which needs a value from an earlier block.
    #[overlay(tag = 3)]
    Simple(&'a [u8]),
    #[overlay(tag = 6)]
    Enhanced(EnhancedPacket<'a>),
    /// A journal entry or a custom block. It is no packet, but Wireshark gives it a frame number.
    #[overlay(tag = 9 | 0x0BAD | 0x4000_0BAD)]
    Event(&'a [u8]),
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = generic, size = 16)]
pub struct Section {
    #[overlay(magic = ORDER_MARK)]
    pub order_mark: u32,
    #[overlay(require = major_version == 1)]
    pub major_version: u16,
    pub minor_version: u16,
    /// Or -1, if the writer did not know.
    pub section_len: i64,
}

#[derive(Overlay)]
#[overlay(endian = generic)]
pub struct Interface<'a> {
    pub link_type: LinkType,
    pub _reserved: u16,
    /// Zero if there is no limit.
    pub snap_len: u32,
    #[overlay(rest)]
    pub options: List<'a, InterfaceOption<'a>>,
}

#[derive(Overlay)]
#[overlay(endian = generic, align = 4)]
pub struct InterfaceOption<'a> {
    pub code: u16,
    pub len: u16,
    #[overlay(tag = code, len = len)]
    pub value: InterfaceValue<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = generic)]
pub enum InterfaceValue<'a> {
    #[overlay(tag = 9)]
    Resolution(Resolution),
    /// Seconds to add to every timestamp.
    #[overlay(tag = 14)]
    TimeOffset(i64),
    #[overlay(other)]
    Other(&'a [u8]),
}

/// A second has 10 to the power of `exponent` ticks, or 2 to that power if `binary`.
#[derive(Overlay, Clone, Copy)]
#[overlay(word = u8)]
pub struct Resolution {
    #[overlay(bits = 7, default = 6)]
    pub exponent: u8,
    pub binary: bool,
}

/// What the two timed kinds of packet block share. Options may follow it.
#[derive(Overlay)]
#[overlay(endian = generic)]
pub struct TimedPacket<'a> {
    pub ticks_high: u32,
    pub ticks_low: u32,
    pub captured_len: u32,
    pub original_len: u32,
    #[overlay(len = captured_len)]
    pub data: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = generic)]
pub struct EnhancedPacket<'a> {
    pub interface: u32,
    pub packet: TimedPacket<'a>,
}

#[derive(Overlay)]
#[overlay(endian = generic)]
pub struct ObsoletePacket<'a> {
    pub interface: u16,
    pub drops: u16,
    pub packet: TimedPacket<'a>,
}

/// A packet of the first interface, whose snap length says how much of it is here.
#[derive(Overlay)]
#[overlay(endian = generic, given = [snap_len: u32])]
pub struct SimplePacket<'a> {
    pub original_len: u32,
    #[overlay(len = if original_len < snap_len { original_len } else { snap_len })]
    pub data: &'a [u8],
}
