//! IPv6 and its extension headers (RFC 8200, RFC 4302).

use std::net::Ipv6Addr;

use layout_core::Overlay;

use super::ipv4::Protocol;

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big, size = 40)]
pub struct Ipv6Header {
    #[overlay(bits = 4, default = 6, require = version == 6)]
    pub version: u8,
    #[overlay(bits = 8)]
    pub traffic_class: u8,
    #[overlay(bits = 20)]
    pub flow_label: u32,
    /// Zero in a jumbogram, and in a packet that the network card has yet to cut into segments.
    pub payload_len: u16,
    pub next_header: Protocol,
    #[overlay(default = 64)]
    pub hop_limit: u8,
    #[overlay(assert_offset = 8)]
    pub source: Ipv6Addr,
    pub destination: Ipv6Addr,
}

/// A whole packet. Its payload starts with any extension headers.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Ipv6<'a> {
    #[overlay(flatten)]
    pub header: Ipv6Header,
    #[overlay(len = header.payload_len)]
    pub payload: &'a [u8],
}

/// A hop-by-hop, routing or destination options header.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Extension<'a> {
    pub next_header: Protocol,
    /// The length in units of 8 bytes, without the first.
    pub units: u8,
    #[overlay(len = (units + 1) * 8 - Self::SIZE)]
    pub data: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = big, size = 8)]
pub struct Fragment {
    pub next_header: Protocol,
    pub _reserved: u8,
    /// In units of 8 bytes.
    #[overlay(bits = 13)]
    pub offset: u16,
    #[overlay(bits = 2)]
    pub _flags: u8,
    #[overlay(bits = 1)]
    pub more: bool,
    pub id: u32,
}

/// IPsec's authentication header, which IPv4 carries too.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Authentication<'a> {
    pub next_header: Protocol,
    /// The length in words of 4 bytes, without the first two.
    pub words: u8,
    pub _reserved: u16,
    pub spi: u32,
    pub sequence: u32,
    #[overlay(len = (words + 2) * 4 - Self::SIZE)]
    pub check_value: &'a [u8],
}
