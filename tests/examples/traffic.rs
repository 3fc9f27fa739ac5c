//! Frames and files for the capture tests.
//!
//! They are spelled in hex from the specifications, so a mistake in a description cannot cancel out.
//! Checksums are zero, which neither reader minds.

use layout_core::{BigEndian, LittleEndian};

use crate::net::build;
use crate::net::link::LinkType;
use crate::support::hex;

const V4: &str = "C0000201 C6336407";
const V6: &str = "20010DB8000000000000000000000001 20010DB8000000000000000000000002";
const UDP: &str = "C001 0009 000C 0000 61626364";
const TCP: &str = "C000 0009 00000001 00000002 5010 0100 0000 0000";

/// Named IP packets.
pub fn packets() -> Vec<(&'static str, Vec<u8>)> {
    let tcp_options = "C000 0009 00000001 00000002 D0C2 0100 0000 0000 \
        020405B4 0402 01 030307 080A0000000500000006 050A0000000700000008 00FF";
    let quoted = format!("4500 0020 0001 0000 01 11 0000 {V4} C001 0009 000C 0000");
    let all = [
        ("udp", format!("4500 0020 0001 0000 40 11 0000 {V4} {UDP}")),
        ("tcp options", format!("4500 004A 0001 4000 3F 06 0000 {V4} {tcp_options} 6162")),
        ("ip options", format!("4800 0034 0001 0000 3E 06 0000 {V4} 94040000 070704CB007109 00 {TCP}")),
        ("first fragment", format!("4500 0024 0002 2000 3D 11 0000 {V4} C001 0009 0018 0000 6162636465666768")),
        ("later fragment", format!("4500 001C 0002 0002 3D 11 0000 {V4} 696A6B6C6D6E6F70")),
        ("zero total length", format!("4500 0000 0001 4000 3C 06 0000 {V4} {TCP} 61626364")),
        ("trailer", format!("4500 0020 0001 0000 40 11 0000 {V4} {UDP} EEEEEEEE")),
        ("echo", format!("4500 0020 0001 0000 3B 01 0000 {V4} 0800 0000 0007 0001 61626364")),
        ("unreachable", format!("4500 0038 0001 0000 3A 01 0000 {V4} 0304 0000 0000 0578 {quoted}")),
        ("redirect", format!("4500 0038 0001 0000 3A 01 0000 {V4} 0501 0000 C00002FE {quoted}")),
        ("other protocol", format!("4500 0018 0001 0000 39 FD 0000 {V4} 61626364")),
        ("bad ip option", format!("4600 0024 0001 0000 38 11 0000 {V4} 07090400 {UDP}")),
        ("bad tcp option", format!("4500 002C 0001 0000 37 06 0000 {V4} {} 02010000", TCP.replace("5010", "6010"))),
        ("bad data offset", format!("4500 0028 0001 0000 36 06 0000 {V4} {}", TCP.replace("5010", "1010"))),
        ("bad header length", format!("4400 0020 0001 0000 40 11 0000 {V4} {UDP}")),
        ("bad total length", format!("4500 0010 0001 0000 40 11 0000 {V4} {UDP}")),
        ("long total length", format!("4500 0400 0001 0000 35 11 0000 {V4} {UDP}")),
        ("ipv6 tcp", format!("60000000 0014 06 40 {V6} {TCP}")),
        ("ipv6 extensions", format!("60000000 0024 00 3F {V6} 3C00 010400000000 1101 010C{} {UDP}", "00".repeat(12))),
        ("ipv6 routing", format!("60000000 0014 2B 3E {V6} 1100 FD00 00000000 {UDP}")),
        (
            "ipv6 first fragment",
            format!("60000000 0018 2C 3D {V6} 1100 0001 00000003 C001 0009 0018 0000 6162636465666768"),
        ),
        ("ipv6 later fragment", format!("60000000 0010 2C 3D {V6} 1100 0010 00000003 696A6B6C6D6E6F70")),
        ("ipv6 authentication", format!("60000000 001C 33 3C {V6} 1102 0000 00000100 00000001 AABBCCDD {UDP}")),
        ("ipv6 echo", format!("60000000 000C 3A 3B {V6} 8000 0000 0007 0001 61626364")),
        ("ipv6 nothing", format!("60000000 0000 3B 3A {V6}")),
    ];
    all.into_iter().map(|(name, text)| (name, hex(&text))).collect()
}

pub fn packet(name: &str) -> Vec<u8> {
    packets().into_iter().find(|packet| packet.0 == name).unwrap().1
}

/// A link type's number, and its header for IPv4 and for IPv6, if it carries them.
pub type Link = (u16, Option<&'static str>, Option<&'static str>);

pub const ETHERNET: Link = (1, Some("00005E005302 00005E005301 0800"), Some("00005E005302 00005E005301 86DD"));

pub const LINKS: [Link; 14] = [
    ETHERNET,
    (1, Some("00005E005302 00005E005301 8100 A064 0800"), Some("00005E005302 00005E005301 8100 A064 86DD")),
    (
        1,
        Some("00005E005302 00005E005301 88A8 0001 8100 0002 0800"),
        Some("00005E005302 00005E005301 9100 0001 8100 0002 8100 0003 86DD"),
    ),
    (0, Some("02000000"), Some("1E000000")),
    (0, Some("00000002"), Some("0000001C")),
    (108, Some("00000002"), Some("00000018")),
    (12, Some(""), Some("")),
    (14, Some(""), Some("")),
    (101, Some(""), Some("")),
    (228, Some(""), None),
    (229, None, Some("")),
    (113, Some("0004 0001 0006 00005E0053010000 0800"), Some("0004 0001 0006 00005E0053010000 86DD")),
    (113, Some("0000 0001 0006 00005E0053010000 8100 0064 0800"), None),
    (
        276,
        Some("0800 0000 00000002 0001 04 06 00005E0053010000"),
        Some("86DD 0000 00000002 0001 04 06 00005E0053010000"),
    ),
];

/// The packet as a frame, if the link carries its version of IP.
pub fn framed((_, ipv4, ipv6): Link, packet: &[u8]) -> Option<Vec<u8>> {
    let header = if packet[0] >> 4 == 4 { ipv4 } else { ipv6 };
    Some([&hex(header?), packet].concat())
}

pub fn frames(link: Link) -> Vec<Vec<u8>> {
    packets().iter().filter_map(|(_, packet)| framed(link, packet)).collect()
}

pub fn pcap(link_type: u16, frames: &[Vec<u8>]) -> Vec<u8> {
    build::pcap::<LittleEndian>(LinkType::from(link_type), frames).unwrap()
}

pub fn big_endian_pcap(link_type: u16, frames: &[Vec<u8>]) -> Vec<u8> {
    build::pcap::<BigEndian>(LinkType::from(link_type), frames).unwrap()
}

/// Two sections of different byte order, with every kind of block. Each item is one block.
pub fn pcapng_blocks() -> Vec<Vec<u8>> {
    let udp = format!("4500 0020 0001 0000 40 11 0000 {V4} {UDP}");
    [
        "0A0D0D0A 1C000000 4D3C2B1A 0100 0000 FFFFFFFFFFFFFFFF 1C000000".to_owned(),
        // Raw IP, with a snap length of 32.
        "01000000 14000000 6500 0000 20000000 14000000".to_owned(),
        // Loopback, with a name, nanoseconds, and an offset of 100 seconds.
        "01000000 34000000 0000 0000 00000000 0200 0200 6C6F0000 0900 0100 09000000 0E00 0800 6400000000000000 \
         00000000 34000000"
            .to_owned(),
        // An enhanced packet with padding and a comment.
        format!("06000000 54000000 01000000 01000000 02000000 25000000 25000000 02000000 {udp} EE000000 0100 0200 68690000 00000000 54000000"),
        "77770000 10000000 01020304 10000000".to_owned(),
        // A simple packet of 40 bytes, cut by the snap length.
        format!("03000000 30000000 28000000 {udp} 30000000"),
        "0A0D0D0A 0000001C 1A2B3C4D 0001 0000 FFFFFFFFFFFFFFFF 0000001C".to_owned(),
        // Loopback, with 2^10 ticks a second.
        "00000001 00000020 006C 0000 00000000 0009 0001 8A000000 00000000 00000020".to_owned(),
        format!("00000002 00000044 0000 0005 00000000 00000600 00000024 00000024 00000002 {udp} 00000044"),
        // A custom block, under the enterprise number for documentation.
        "00000BAD 00000014 00007ED9 01020304 00000014".to_owned(),
        format!("00000006 00000044 00000000 00000000 00000800 00000024 00000024 00000002 {udp} 00000044"),
    ]
    .map(|block| hex(&block))
    .to_vec()
}
