//! ICMP (RFC 792, RFC 1191) and ICMPv6 (RFC 4443, RFC 4861), whose bodies are chosen by their type.

use std::net::{Ipv4Addr, Ipv6Addr};

use layout_core::Overlay;
use layout_core::checksum::Internet;

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Icmp<'a> {
    pub kind: u8,
    pub code: u8,
    #[overlay(checksum = Internet, over = ..)]
    pub checksum: u16,
    #[overlay(tag = kind, rest)]
    pub body: IcmpBody<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum IcmpBody<'a> {
    #[overlay(tag = 0)]
    EchoReply(Echo<'a>),
    #[overlay(tag = 3)]
    Unreachable(Report<'a>),
    #[overlay(tag = 5)]
    Redirect(Redirect<'a>),
    #[overlay(tag = 8)]
    EchoRequest(Echo<'a>),
    #[overlay(tag = 11)]
    TimeExceeded(Report<'a>),
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Echo<'a> {
    pub id: u16,
    pub sequence: u16,
    #[overlay(rest)]
    pub data: &'a [u8],
}

/// An error, with the start of the packet that caused it.
#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Report<'a> {
    pub _unused: u16,
    /// The next hop's MTU if the packet was too large for it, and otherwise zero.
    pub mtu: u16,
    #[overlay(rest)]
    pub original: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Redirect<'a> {
    pub gateway: Ipv4Addr,
    #[overlay(rest)]
    pub original: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Icmpv6<'a> {
    pub kind: u8,
    pub code: u8,
    pub checksum: u16,
    #[overlay(tag = kind, rest)]
    pub body: Icmpv6Body<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Icmpv6Body<'a> {
    /// Holds the MTU.
    #[overlay(tag = 2)]
    TooBig(u32),
    #[overlay(tag = 128)]
    EchoRequest(Echo<'a>),
    #[overlay(tag = 129)]
    EchoReply(Echo<'a>),
    #[overlay(tag = 135)]
    NeighbourSolicitation(Neighbour),
    #[overlay(tag = 136)]
    NeighbourAdvertisement(Neighbour),
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = big, size = 20)]
pub struct Neighbour {
    pub flags: u32,
    pub target: Ipv6Addr,
}
