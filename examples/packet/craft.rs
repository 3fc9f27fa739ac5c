//! The change in place, and the frames from nothing.

use std::net::{Ipv4Addr, Ipv6Addr};

use layout_core::{Error, List, Overlay};

use crate::net::build::{self, ipv4_option, tcp_option};
use crate::net::ipv4::Ipv4OptionValue;
use crate::net::stack::{Network, Packet4, Segment, Transport, TransportMut};
use crate::net::transport::{TcpFlags, TcpOptionValue, TcpOptionValueMut};

const PUBLIC_ADDRESS: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 9);
const PUBLIC_PORT: u16 = 61000;
/// The largest segment that fits a PPPoE line.
const SEGMENT_LIMIT: u16 = 1452;

/// A SYN from 10.0.0.2:49152 to 198.51.100.7:443, with a maximum segment size of 1460.
#[rustfmt::skip]
pub const RECEIVED: [u8; 48] = [
    0x45, 0x00, 0x00, 0x30, 0x12, 0x34, 0x40, 0x00, 0x40, 0x06, 0xF4, 0x57, 10, 0, 0, 2, 198, 51, 100, 7,
    0xC0, 0x00, 0x01, 0xBB, 0x00, 0x00, 0x03, 0xE8, 0x00, 0x00, 0x00, 0x00, 0x70, 0x02, 0xFA, 0xF0, 0x8F, 0x47, 0x00, 0x00,
    0x02, 0x04, 0x05, 0xB4, 0x01, 0x03, 0x03, 0x07,
];

/// Does to a packet what a home router does: counts the hop, takes the sender's place, and
/// lowers the segment size. Nothing is copied or allocated.
pub fn forward(packet: &mut [u8]) -> Result<(), Error> {
    let mut ip = Packet4::view_mut(packet)?;
    ip.set_ttl(ip.ttl().saturating_sub(1));
    ip.set_source(PUBLIC_ADDRESS);
    ip.update_checksum()?;
    // A part keeps the values that it was given when it was viewed, and the pseudo-header has changed.
    match Packet4::view_mut(packet)?.transport_mut() {
        TransportMut::Tcp(mut tcp) => {
            tcp.set_source_port(PUBLIC_PORT);
            for mut option in tcp.options_mut() {
                if let TcpOptionValueMut::MaxSegmentSize(mut size) = option.value_mut() {
                    size.update(|size| size.min(SEGMENT_LIMIT));
                }
            }
            tcp.update_checksum()
        }
        TransportMut::Udp(mut udp) => {
            udp.set_source_port(PUBLIC_PORT);
            udp.update_checksum()
        }
        TransportMut::Icmp(_) | TransportMut::Unknown { .. } => Ok(()),
    }
}

/// UDP and TCP, each over IPv4 with an option and over IPv6. `encode_filled` works out all that follows from these.
pub fn frames() -> Result<Vec<Vec<u8>>, Error> {
    let v4 = [PUBLIC_ADDRESS, Ipv4Addr::new(198, 51, 100, 7)];
    let v6 = [1, 2].map(|host| Ipv6Addr::new(0x2001, 0xDB8, 0, 0, 0, 0, 0, host));
    let (alert, size) =
        ([ipv4_option(Ipv4OptionValue::RouterAlert(0))], [tcp_option(TcpOptionValue::MaxSegmentSize(1400))]);
    let udp = || build::udp(PUBLIC_PORT, 7, b"hello");
    let tcp = || {
        let (flags, options) = (TcpFlags { syn: true, ..TcpFlags::default() }, List::new(&size));
        Transport::Tcp(Segment { source_port: PUBLIC_PORT, destination_port: 7, flags, options, ..Segment::default() })
    };
    let over_v4 = [udp(), tcp()].map(|transport| Network::V4(build::ipv4(v4, &alert, transport)));
    let over_v6 = [udp(), tcp()].map(|transport| Network::V6(build::ipv6(v6, transport)));
    over_v4.into_iter().chain(over_v6).map(|network| build::ethernet(network).encode_filled_to_vec()).collect()
}
