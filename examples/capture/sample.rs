//! The capture that is listed when no file is given.

use std::net::{Ipv4Addr, Ipv6Addr};

use layout_core::{Error, List, LittleEndian, Overlay};

use crate::net::build::{self, STATIONS, ipv4_option, tcp_option};
use crate::net::icmp::{Echo, Icmp, IcmpBody};
use crate::net::ipv4::Ipv4OptionValue;
use crate::net::link::{EtherType, Ethernet, LinkType, VlanTag};
use crate::net::stack::{Network, Segment, Transport};
use crate::net::transport::{TcpFlags, TcpOptionValue};

const HOSTS: [Ipv4Addr; 2] = [Ipv4Addr::new(192, 0, 2, 1), Ipv4Addr::new(198, 51, 100, 7)];

/// A pcap file of a TCP handshake's first packet, a ping in a VLAN, and UDP over IPv6.
pub fn capture() -> Result<Vec<u8>, Error> {
    build::pcap::<LittleEndian>(LinkType::Ethernet, &[syn()?, ping()?, datagram()?])
}

fn syn() -> Result<Vec<u8>, Error> {
    let options =
        [TcpOptionValue::MaxSegmentSize(1460), TcpOptionValue::Nop, TcpOptionValue::WindowScale(7)].map(tcp_option);
    let segment = Segment {
        source_port: 49152,
        destination_port: 443,
        sequence: 1000,
        flags: TcpFlags { syn: true, ..TcpFlags::default() },
        window: 64240,
        options: List::new(&options),
        ..Segment::default()
    };
    build::ethernet(Network::V4(build::ipv4(HOSTS, &[], Transport::Tcp(segment)))).encode_filled_to_vec()
}

fn ping() -> Result<Vec<u8>, Error> {
    let header = Ethernet { destination: STATIONS[1], source: STATIONS[0], ether_type: EtherType::Vlan };
    let tag = VlanTag { priority: 5, drop_eligible: false, id: 100, ether_type: EtherType::Ipv4 };
    let body = IcmpBody::EchoRequest(Echo { id: 7, sequence: 1, data: b"ping" });
    let options = [ipv4_option(Ipv4OptionValue::RouterAlert(0))];
    let packet = build::ipv4(HOSTS, &options, Transport::Icmp(Icmp { kind: 0, code: 0, checksum: 0, body }));
    Ok([header.encode_to_vec()?, tag.encode_to_vec()?, packet.encode_filled_to_vec()?].concat())
}

fn datagram() -> Result<Vec<u8>, Error> {
    let hosts = [1, 2].map(|host| Ipv6Addr::new(0x2001, 0xDB8, 0, 0, 0, 0, 0, host));
    build::ethernet(Network::V6(build::ipv6(hosts, build::udp(49153, 7, b"hello")))).encode_filled_to_vec()
}
