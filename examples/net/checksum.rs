//! The Internet checksum (RFC 1071), and setting it in place.

use std::net::{Ipv4Addr, Ipv6Addr};

use layout_core::{Error, Overlay};

use super::icmp::{Icmp, Icmpv6};
use super::ipv4::{Ipv4Mut, Protocol};
use super::ipv6::Ipv6Mut;
use super::transport::{TcpHeader, Udp};

/// What the checksums of TCP and UDP cover of the IPv4 header.
#[derive(Overlay)]
#[overlay(endian = big, size = 12)]
struct PseudoHeader {
    source: Ipv4Addr,
    destination: Ipv4Addr,
    _zero: u8,
    protocol: Protocol,
    length: u16,
}

/// The same for IPv6.
#[derive(Overlay)]
#[overlay(endian = big, size = 40)]
struct PseudoHeader6 {
    source: Ipv6Addr,
    destination: Ipv6Addr,
    length: u32,
    _zero: [u8; 3],
    protocol: Protocol,
}

/// The checksum of the parts laid end to end. Only the last may have an odd length.
pub fn checksum(parts: &[&[u8]]) -> u16 {
    let words = parts.iter().flat_map(|part| part.chunks(2));
    !words.map(|pair| u16::from_be_bytes([pair[0], *pair.get(1).unwrap_or(&0)])).fold(0, |sum: u16, word| {
        let (sum, carry) = sum.overflowing_add(word);
        sum + u16::from(carry)
    })
}

/// Sets the checksum of a packet's header and, unless it is a fragment, that of its TCP, UDP or ICMP.
pub fn seal_ipv4(ip: &mut Ipv4Mut<'_>) -> Result<(), Error> {
    if !ip.more_fragments() && ip.fragment_offset() == 0 {
        // `total_len` bounds the payload, so its length fits.
        let pseudo = PseudoHeaderView::new()
            .with_source(ip.source())
            .with_destination(ip.destination())
            .with_protocol(ip.protocol())
            .with_length(ip.payload().len() as u16);
        seal_payload(ip.protocol(), pseudo.as_bytes(), ip.payload_mut())?;
    }
    ip.set_checksum(0);
    ip.set_checksum(checksum(&[ip.header().as_bytes(), ip.options()]));
    Ok(())
}

/// Sets the checksum of the TCP, UDP or ICMPv6 that directly follows a packet's header.
pub fn seal_ipv6(ip: &mut Ipv6Mut<'_>) -> Result<(), Error> {
    let pseudo = PseudoHeader6View::new()
        .with_source(ip.source())
        .with_destination(ip.destination())
        .with_protocol(ip.next_header())
        .with_length(ip.payload_len().into());
    seal_payload(ip.next_header(), pseudo.as_bytes(), ip.payload_mut())
}

fn seal_payload(protocol: Protocol, pseudo: &[u8], payload: &mut [u8]) -> Result<(), Error> {
    match protocol {
        Protocol::Tcp => {
            let (tcp, rest) = TcpHeader::split_mut(payload)?;
            tcp.set_checksum(0);
            tcp.set_checksum(checksum(&[pseudo, tcp.as_bytes(), rest]));
        }
        Protocol::Udp => {
            let mut udp = Udp::view_mut(payload)?;
            udp.set_checksum(0);
            // Zero means "no checksum" to UDP, so the other zero of ones' complement stands for it.
            let sum = checksum(&[pseudo, udp.as_bytes()]);
            udp.set_checksum(if sum == 0 { 0xFFFF } else { sum });
        }
        Protocol::Icmp => {
            let mut icmp = Icmp::view_mut(payload)?;
            icmp.set_checksum(0);
            icmp.set_checksum(checksum(&[icmp.as_bytes()]));
        }
        Protocol::Icmpv6 => {
            let mut icmp = Icmpv6::view_mut(payload)?;
            icmp.set_checksum(0);
            icmp.set_checksum(checksum(&[pseudo, icmp.as_bytes()]));
        }
        _ => {}
    }
    Ok(())
}
