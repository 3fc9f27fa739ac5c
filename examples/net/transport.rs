//! TCP with its options (RFC 9293, RFC 7323, RFC 2018), and UDP (RFC 768).

use layout_core::{List, Overlay};

/// What TCP and UDP both start with.
#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big, size = 4)]
pub struct Ports {
    pub source_port: u16,
    pub destination_port: u16,
}

#[derive(Overlay, Clone, Copy, Default)]
#[overlay(word = u8)]
pub struct TcpFlags {
    pub fin: bool,
    pub syn: bool,
    pub rst: bool,
    pub psh: bool,
    pub ack: bool,
    pub urg: bool,
    pub ece: bool,
    pub cwr: bool,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big, size = 20)]
pub struct TcpHeader {
    #[overlay(flatten)]
    pub ports: Ports,
    pub sequence: u32,
    pub acknowledgment: u32,
    /// The length of the header with its options, in words of 4 bytes.
    #[overlay(bits = 4, default = 5, require = data_offset >= 5)]
    pub data_offset: u8,
    #[overlay(bits = 4)]
    pub _reserved: u8,
    pub flags: TcpFlags,
    pub window: u16,
    #[overlay(assert_offset = 16)]
    pub checksum: u16,
    pub urgent: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Tcp<'a> {
    #[overlay(flatten)]
    pub header: TcpHeader,
    #[overlay(len = header.data_offset * 4 - TcpHeader::SIZE)]
    pub options: List<'a, TcpOption<'a>>,
    #[overlay(rest)]
    pub payload: &'a [u8],
}

/// Kinds 0 and 1 are a single byte; every other has a length, which counts the kind and itself.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct TcpOption<'a> {
    pub kind: u8,
    #[overlay(when = kind > 1)]
    pub len: Option<u8>,
    #[overlay(tag = kind, len = if kind > 1 { len - 2 } else { 0 })]
    pub value: TcpOptionValue<'a>,
    /// What follows the end of the list is padding, whatever it holds.
    #[overlay(when = kind == 0, rest)]
    pub padding: Option<&'a [u8]>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum TcpOptionValue<'a> {
    #[overlay(tag = 0)]
    End,
    #[overlay(tag = 1)]
    Nop,
    #[overlay(tag = 2)]
    MaxSegmentSize(u16),
    #[overlay(tag = 3)]
    WindowScale(u8),
    #[overlay(tag = 4)]
    SackPermitted,
    #[overlay(tag = 5)]
    Sack(List<'a, SackBlock>),
    #[overlay(tag = 8)]
    Timestamps(Timestamps),
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = big, size = 8)]
pub struct SackBlock {
    pub left: u32,
    pub right: u32,
}

#[derive(Overlay)]
#[overlay(endian = big, size = 8)]
pub struct Timestamps {
    pub value: u32,
    pub echo: u32,
}

/// The payload is the rest, since `length` also counts what later fragments carry.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Udp<'a> {
    #[overlay(flatten)]
    pub ports: Ports,
    pub length: u16,
    pub checksum: u16,
    #[overlay(rest)]
    pub payload: &'a [u8],
}
