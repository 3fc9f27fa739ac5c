//! A whole frame as one description, from which `encode_filled` works out every length, tag and checksum.
//!
//! The `capture` example reads layer by layer instead, since it must show packets that are cut off or damaged.

use std::net::{Ipv4Addr, Ipv6Addr};

use layout_core::checksum::{self, Internet, PseudoHeader};
use layout_core::{List, Overlay};

use super::icmp::Icmp;
use super::ipv4::Ipv4Option;
use super::transport::{TcpFlags, TcpOption};

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Frame<'a> {
    pub destination: [u8; 6],
    pub source: [u8; 6],
    pub ether_type: u16,
    #[overlay(tag = ether_type, rest)]
    pub network: Network<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Network<'a> {
    #[overlay(tag = 0x0800)]
    V4(Packet4<'a>),
    #[overlay(tag = 0x86DD)]
    V6(Packet6<'a>),
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Packet4<'a> {
    #[overlay(bits = 4, magic = 4)]
    pub version: u8,
    #[overlay(bits = 4)]
    pub ihl: u8,
    pub service: u8,
    pub total_len: u16,
    pub id: u16,
    #[overlay(bit = 49)]
    pub dont_fragment: bool,
    /// The flag and the offset of a fragment, which has only part of what a checksum covers.
    #[overlay(bits = 14, magic = 0)]
    pub fragment: u16,
    pub ttl: u8,
    pub protocol: u8,
    #[overlay(checksum = Internet, over = ..=options)]
    pub checksum: u16,
    pub source: Ipv4Addr,
    pub destination: Ipv4Addr,
    #[overlay(len = ihl * 4 - 20)]
    pub options: List<'a, Ipv4Option<'a>>,
    #[overlay(tag = protocol, len = total_len - ihl * 4)]
    #[overlay(args = [pseudo = PseudoHeader::v4(source, destination, protocol)])]
    pub transport: Transport<'a>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Packet6<'a> {
    #[overlay(bits = 4, magic = 6)]
    pub version: u8,
    #[overlay(bits = 28)]
    pub class_and_flow: u32,
    pub payload_len: u16,
    pub next_header: u8,
    pub hop_limit: u8,
    pub source: Ipv6Addr,
    pub destination: Ipv6Addr,
    #[overlay(tag = next_header, len = payload_len)]
    #[overlay(args = [pseudo = PseudoHeader::v6(source, destination, next_header)])]
    pub transport: Transport<'a>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big, given = [pseudo: PseudoHeader])]
pub enum Transport<'a> {
    #[overlay(tag = 1)]
    Icmp(Icmp<'a>),
    #[overlay(tag = 6, args = [pseudo])]
    Tcp(Segment<'a>),
    #[overlay(tag = 17, args = [pseudo])]
    Udp(Datagram<'a>),
}

#[derive(Overlay, Default)]
#[overlay(endian = big, given = [pseudo: PseudoHeader])]
pub struct Segment<'a> {
    pub source_port: u16,
    pub destination_port: u16,
    pub sequence: u32,
    pub acknowledgment: u32,
    #[overlay(bits = 4)]
    pub data_offset: u8,
    #[overlay(at = 13)]
    pub flags: TcpFlags,
    pub window: u16,
    #[overlay(checksum = Internet::with(pseudo), over = ..)]
    pub checksum: u16,
    pub urgent: u16,
    #[overlay(len = data_offset * 4 - 20)]
    pub options: List<'a, TcpOption<'a>>,
    #[overlay(rest)]
    pub payload: &'a [u8],
}

#[derive(Overlay, Default)]
#[overlay(endian = big, given = [pseudo: PseudoHeader])]
pub struct Datagram<'a> {
    pub source_port: u16,
    pub destination_port: u16,
    pub length: u16,
    #[overlay(checksum = checksum::Udp::with(pseudo), over = ..)]
    pub checksum: u16,
    #[overlay(len = length - 8)]
    pub payload: &'a [u8],
}
