//! The change in place, and the packet from nothing.

use std::net::Ipv4Addr;

use layout_core::{Error, Overlay};

use crate::net::build;
use crate::net::checksum::seal_ipv4;
use crate::net::ipv4::{Ipv4, Ipv4HeaderView, Protocol};
use crate::net::transport::{Tcp, TcpOptionValueMut};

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

/// Does to a TCP packet what a home router does: counts the hop, takes the sender's place, and
/// lowers the segment size. Nothing is copied or allocated.
pub fn forward(packet: &mut [u8]) -> Result<(), Error> {
    let mut ip = Ipv4::view_mut(packet)?;
    let mut tcp = Tcp::view_mut(ip.payload_mut())?;
    tcp.set_source_port(PUBLIC_PORT);
    for mut option in tcp.options_mut() {
        if let TcpOptionValueMut::MaxSegmentSize(mut size) = option.value_mut() {
            size.update(|size| size.min(SEGMENT_LIMIT));
        }
    }
    ip.set_ttl(ip.ttl().saturating_sub(1));
    ip.set_source(PUBLIC_ADDRESS);
    seal_ipv4(&mut ip)
}

/// A UDP packet to the echo service. `build` works out the lengths, and `encode` checks them.
pub fn datagram() -> Result<Vec<u8>, Error> {
    const HEADER: Ipv4HeaderView = Ipv4HeaderView::new()
        .with_dont_fragment(true)
        .with_protocol(Protocol::Udp)
        .with_source(PUBLIC_ADDRESS)
        .with_destination(Ipv4Addr::new(198, 51, 100, 7));
    build::ipv4(HEADER, &[], &build::udp(PUBLIC_PORT, 7, b"hello")?)
}
