//! The capture that is listed when no file is given.

use std::net::{Ipv4Addr, Ipv6Addr};

use layout_core::{Error, LittleEndian};

use crate::net::build::{self, TCP_NOP, encoded, tcp_option};
use crate::net::icmp::{Echo, Icmp, IcmpBody};
use crate::net::ipv4::{Ipv4HeaderView, Ipv4Option, Ipv4OptionValue, Protocol};
use crate::net::ipv6::Ipv6HeaderView;
use crate::net::link::{EtherType, LinkType, VlanTag};
use crate::net::transport::{TcpFlagsBits, TcpHeaderView, TcpOptionValue};

const IPV4: Ipv4HeaderView =
    Ipv4HeaderView::new().with_source(Ipv4Addr::new(192, 0, 2, 1)).with_destination(Ipv4Addr::new(198, 51, 100, 7));

/// A pcap file of a TCP handshake's first packet, a ping in a VLAN, and UDP over IPv6.
pub fn capture() -> Result<Vec<u8>, Error> {
    build::pcap::<LittleEndian>(LinkType::Ethernet, &[syn()?, ping()?, datagram()?])
}

fn syn() -> Result<Vec<u8>, Error> {
    let header = TcpHeaderView::new()
        .with_source_port(49152)
        .with_destination_port(443)
        .with_sequence(1000)
        .with_flags(TcpFlagsBits::new().with_syn(true))
        .with_window(64240);
    let options = [
        tcp_option(2, 4, TcpOptionValue::MaxSegmentSize(1460)),
        TCP_NOP,
        tcp_option(3, 3, TcpOptionValue::WindowScale(7)),
    ];
    let segment = build::tcp(header, &options, &[])?;
    build::ethernet(EtherType::Ipv4, &build::ipv4(IPV4.with_protocol(Protocol::Tcp), &[], &segment)?)
}

fn ping() -> Result<Vec<u8>, Error> {
    let body = IcmpBody::EchoRequest(Echo { id: 7, sequence: 1, data: b"ping" });
    let message = encoded(&Icmp { kind: 8, code: 0, checksum: 0, body })?;
    let options = encoded(&Ipv4Option { kind: 148, len: Some(4), value: Ipv4OptionValue::RouterAlert(0) })?;
    let packet = build::ipv4(IPV4.with_protocol(Protocol::Icmp), &options, &message)?;
    let tag = encoded(&VlanTag { priority: 5, drop_eligible: false, id: 100, ether_type: EtherType::Ipv4 })?;
    build::ethernet(EtherType::Vlan, &[tag, packet].concat())
}

fn datagram() -> Result<Vec<u8>, Error> {
    let header = Ipv6HeaderView::new()
        .with_source(Ipv6Addr::new(0x2001, 0xDB8, 0, 0, 0, 0, 0, 1))
        .with_destination(Ipv6Addr::new(0x2001, 0xDB8, 0, 0, 0, 0, 0, 2))
        .with_next_header(Protocol::Udp);
    build::ethernet(EtherType::Ipv6, &build::ipv6(header, &build::udp(49153, 7, b"hello")?)?)
}
