//! Builds packets and pcap files with `encode`, working out lengths and checksums.
//!
//! A length that is too large for its field is written as the field's maximum. It then disagrees
//! with the data, so `encode` refuses it and gives both numbers.

use layout_core::{ByteOrder, Error, List, Ordered, Overlay, Owned, Record};

use super::checksum::{seal_ipv4, seal_ipv6};
use super::ipv4::{Ipv4, Ipv4Header, Ipv4HeaderView};
use super::ipv6::{Ipv6, Ipv6Header, Ipv6HeaderView};
use super::link::{EtherType, Ethernet, LinkType};
use super::pcap::{FileHeader, Link, Packet, Precision};
use super::transport::{Ports, Tcp, TcpHeader, TcpHeaderView, TcpOption, TcpOptionValue, Udp};

/// Encodes a record into a new vector.
pub fn encoded<'a, T: Record + Owned<'a>>(record: &T) -> Result<Vec<u8>, Error> {
    let mut bytes = vec![0; record.encoded_len()?];
    record.encode(&mut bytes)?;
    Ok(bytes)
}

/// A frame between two addresses of the range that is set aside for documentation.
pub fn ethernet(ether_type: EtherType, payload: &[u8]) -> Result<Vec<u8>, Error> {
    let header = Ethernet { destination: [0, 0, 0x5E, 0, 0x53, 2], source: [0, 0, 0x5E, 0, 0x53, 1], ether_type };
    Ok([&encoded(&header)?, payload].concat())
}

/// An IPv4 packet. The options must be whole words.
pub fn ipv4(header: Ipv4HeaderView, options: &[u8], payload: &[u8]) -> Result<Vec<u8>, Error> {
    let header_len = Ipv4Header::SIZE + options.len();
    let header = Ipv4Header {
        ihl: words(header_len),
        total_len: (header_len + payload.len()).try_into().unwrap_or(u16::MAX),
        ..Ipv4Header::decode(header.as_bytes())?
    };
    let mut bytes = encoded(&Ipv4 { header, options, payload })?;
    seal_ipv4(&mut Ipv4::view_mut(&mut bytes)?)?;
    Ok(bytes)
}

pub fn ipv6(header: Ipv6HeaderView, payload: &[u8]) -> Result<Vec<u8>, Error> {
    let header = header.with_payload_len(payload.len().try_into().unwrap_or(u16::MAX));
    let mut bytes = encoded(&Ipv6 { header: Ipv6Header::decode(header.as_bytes())?, payload })?;
    seal_ipv6(&mut Ipv6::view_mut(&mut bytes)?)?;
    Ok(bytes)
}

/// A TCP option that has a length.
pub const fn tcp_option(kind: u8, len: u8, value: TcpOptionValue<'_>) -> TcpOption<'_> {
    TcpOption { kind, len: Some(len), value, padding: None }
}

/// The option that pads the others to whole words.
pub const TCP_NOP: TcpOption<'_> = TcpOption { kind: 1, len: None, value: TcpOptionValue::Nop, padding: None };

/// A TCP segment, whose checksum [`ipv4`] or [`ipv6`] sets. The options must be whole words.
pub fn tcp(header: TcpHeaderView, options: &[TcpOption<'_>], payload: &[u8]) -> Result<Vec<u8>, Error> {
    let options_len = options.iter().map(Overlay::encoded_len).sum::<Result<usize, _>>()?;
    let header =
        TcpHeader { data_offset: words(TcpHeader::SIZE + options_len), ..TcpHeader::decode(header.as_bytes())? };
    encoded(&Tcp { header, options: List::new(options), payload })
}

/// A UDP datagram, whose checksum [`ipv4`] or [`ipv6`] sets. They refuse one that is too long.
pub fn udp(source_port: u16, destination_port: u16, payload: &[u8]) -> Result<Vec<u8>, Error> {
    let length = (Udp::SIZE + payload.len()).try_into().unwrap_or(u16::MAX);
    encoded(&Udp { ports: Ports { source_port, destination_port }, length, checksum: 0, payload })
}

/// A pcap file in the order `E`, with a frame each millisecond.
pub fn pcap<E: ByteOrder>(link_type: LinkType, frames: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
    let header = FileHeader {
        precision: Precision::Microseconds,
        major_version: 2,
        minor_version: 4,
        _reserved: [0; 2],
        snap_len: 0x4_0000,
        link: Link { link_type, frame_check: 0 },
    };
    let mut file = vec![0; FileHeader::SIZE];
    Ordered::<_, E>::encode(&header, &mut file)?;
    for (milliseconds, data) in (0..).zip(frames) {
        let (seconds, fraction) = (1_700_000_000 + milliseconds / 1000, milliseconds % 1000 * 1000);
        let len = data.len().try_into().unwrap_or(u32::MAX);
        let (packet, start) = (Packet { seconds, fraction, captured_len: len, original_len: len, data }, file.len());
        file.resize(start + Ordered::<_, E>::encoded_len(&packet)?, 0);
        Ordered::<_, E>::encode(&packet, &mut file[start..])?;
    }
    Ok(file)
}

fn words(len: usize) -> u8 {
    (len / 4).try_into().unwrap_or(u8::MAX)
}
