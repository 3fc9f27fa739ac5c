//! The classic pcap file: one header, then packets, all in the byte order of the writer.

use layout_core::Overlay;

use super::link::LinkType;

/// The first word of the file. It tells the byte order too, since it has no variant in the wrong one.
#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
pub enum Precision {
    Microseconds = 0xA1B2_C3D4,
    Nanoseconds = 0xA1B2_3C4D,
}

#[derive(Overlay)]
#[overlay(endian = generic, size = 4)]
pub struct Signature {
    pub precision: Precision,
}

/// A word, so that the link type is its low half in either byte order.
#[derive(Overlay, Clone, Copy)]
#[overlay(word = u32)]
pub struct Link {
    pub link_type: LinkType,
    /// Whether frames end with a check sequence, and how long it is.
    pub frame_check: u16,
}

#[derive(Overlay)]
#[overlay(endian = generic, size = 24)]
pub struct FileHeader {
    pub precision: Precision,
    #[overlay(require = major_version == 2)]
    pub major_version: u16,
    pub minor_version: u16,
    pub _reserved: [u32; 2],
    pub snap_len: u32,
    #[overlay(flatten)]
    pub link: Link,
}

#[derive(Overlay)]
#[overlay(endian = generic)]
pub struct Packet<'a> {
    pub seconds: u32,
    /// In the unit that the file's [`Precision`] names.
    pub fraction: u32,
    pub captured_len: u32,
    pub original_len: u32,
    #[overlay(len = captured_len)]
    pub data: &'a [u8],
}
