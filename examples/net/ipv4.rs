//! IPv4 and its options (RFC 791).

use std::net::Ipv4Addr;

use layout_core::{List, Overlay};

/// What follows an IPv4 header, an IPv6 header or an extension header.
#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Protocol {
    HopByHop = 0,
    Icmp = 1,
    Tcp = 6,
    Udp = 17,
    Routing = 43,
    Fragment = 44,
    Authentication = 51,
    Icmpv6 = 58,
    NoNextHeader = 59,
    DestinationOptions = 60,
    #[overlay(other)]
    Other(u8),
}

/// The bits that both versions of IP start with.
#[derive(Overlay)]
#[overlay(endian = big, size = 1)]
pub struct IpVersion {
    #[overlay(bits = 4)]
    pub version: u8,
    #[overlay(bits = 4)]
    pub _rest: u8,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big, size = 20)]
pub struct Ipv4Header {
    #[overlay(bits = 4, default = 4, require = version == 4)]
    pub version: u8,
    /// The length of the header with its options, in words of 4 bytes.
    #[overlay(bits = 4, default = 5, require = ihl >= 5)]
    pub ihl: u8,
    #[overlay(bits = 6)]
    pub dscp: u8,
    #[overlay(bits = 2)]
    pub ecn: u8,
    /// Zero in a packet that was captured before the network card cut it into segments.
    #[overlay(require = total_len == 0 || total_len >= ihl * 4)]
    pub total_len: u16,
    pub id: u16,
    #[overlay(bits = 1)]
    pub _reserved: bool,
    #[overlay(bits = 1)]
    pub dont_fragment: bool,
    #[overlay(bits = 1)]
    pub more_fragments: bool,
    /// In units of 8 bytes.
    #[overlay(bits = 13)]
    pub fragment_offset: u16,
    #[overlay(default = 64)]
    pub ttl: u8,
    pub protocol: Protocol,
    #[overlay(assert_offset = 10)]
    pub checksum: u16,
    pub source: Ipv4Addr,
    pub destination: Ipv4Addr,
}

/// A whole packet.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Ipv4<'a> {
    #[overlay(flatten)]
    pub header: Ipv4Header,
    /// Read with `Ipv4Option::iter`. As a `List`, one bad option would refuse the whole packet.
    #[overlay(len = header.ihl * 4 - Ipv4Header::SIZE)]
    pub options: &'a [u8],
    #[overlay(len = header.total_len - header.ihl * 4)]
    pub payload: &'a [u8],
}

/// A packet that ends where its buffer does: the capture cut it short, or its `total_len` is zero.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct OpenIpv4<'a> {
    pub header: Ipv4Header,
    #[overlay(len = header.ihl * 4 - Ipv4Header::SIZE)]
    pub options: &'a [u8],
    #[overlay(rest)]
    pub payload: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Ipv4Option<'a> {
    pub kind: u8,
    #[overlay(when = kind > 1)]
    pub len: Option<u8>,
    #[overlay(tag = kind, len = if kind > 1 { len - 2 } else { 0 })]
    pub value: Ipv4OptionValue<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Ipv4OptionValue<'a> {
    #[overlay(tag = 0)]
    End,
    #[overlay(tag = 1)]
    Nop,
    #[overlay(tag = 7)]
    RecordRoute(Route<'a>),
    #[overlay(tag = 131 | 137)]
    SourceRoute(Route<'a>),
    #[overlay(tag = 148)]
    RouterAlert(u16),
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Route<'a> {
    pub pointer: u8,
    #[overlay(rest)]
    pub hops: List<'a, Ipv4Addr>,
}
