//! Values for `encode_filled`. Each length, tag and checksum in them is 0.

use std::net::{Ipv4Addr, Ipv6Addr};

use layout_core::{ByteOrder, Error, List, Ordered};

use super::ipv4::{Ipv4Option, Ipv4OptionValue};
use super::link::LinkType;
use super::pcap::{FileHeader, Link, Packet, Precision};
use super::stack::{Datagram, Frame, Network, Packet4, Packet6, Transport};
use super::transport::{TcpOption, TcpOptionValue};

/// Two addresses of the range that is set aside for documentation: the source, then the destination.
pub const STATIONS: [[u8; 6]; 2] = [[0, 0, 0x5E, 0, 0x53, 1], [0, 0, 0x5E, 0, 0x53, 2]];

pub const fn ethernet(network: Network<'_>) -> Frame<'_> {
    Frame { destination: STATIONS[1], source: STATIONS[0], ether_type: 0, network }
}

/// The options must be whole words.
pub fn ipv4<'a>(
    [source, destination]: [Ipv4Addr; 2],
    options: &'a [Ipv4Option<'a>],
    transport: Transport<'a>,
) -> Packet4<'a> {
    Packet4 {
        version: 0,
        ihl: 0,
        service: 0,
        total_len: 0,
        id: 0,
        dont_fragment: false,
        fragment: 0,
        ttl: 64,
        protocol: 0,
        checksum: 0,
        source,
        destination,
        options: List::new(options),
        transport,
    }
}

pub const fn ipv6([source, destination]: [Ipv6Addr; 2], transport: Transport<'_>) -> Packet6<'_> {
    Packet6 {
        version: 0,
        class_and_flow: 0,
        payload_len: 0,
        next_header: 0,
        hop_limit: 64,
        source,
        destination,
        transport,
    }
}

pub const fn udp(source_port: u16, destination_port: u16, payload: &[u8]) -> Transport<'_> {
    Transport::Udp(Datagram { source_port, destination_port, length: 0, checksum: 0, payload })
}

pub const fn ipv4_option(value: Ipv4OptionValue<'_>) -> Ipv4Option<'_> {
    Ipv4Option { kind: 0, len: None, value }
}

pub const fn tcp_option(value: TcpOptionValue<'_>) -> TcpOption<'_> {
    TcpOption { kind: 0, len: None, value, padding: None }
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
    let mut file = Ordered::<_, E>::encode_to_vec(&header)?;
    for (milliseconds, data) in (0..).zip(frames) {
        let (seconds, fraction) = (1_700_000_000 + milliseconds / 1000, milliseconds % 1000 * 1000);
        let original_len = data.len().try_into().unwrap_or(u32::MAX);
        let packet = Packet { seconds, fraction, captured_len: 0, original_len, data };
        file.extend(Ordered::<_, E>::encode_filled_to_vec(&packet)?);
    }
    Ok(file)
}
