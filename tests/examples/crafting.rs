//! The packet example, and the builders that it shares.

use std::net::Ipv4Addr;

use layout_core::Overlay;

use crate::net::build::{self, ipv4_option};
use crate::net::ipv4::Ipv4OptionValue;
use crate::packet::craft::{RECEIVED, forward};
use crate::support::{filled, hex, unfillable};

const HOSTS: [Ipv4Addr; 2] = [Ipv4Addr::new(203, 0, 113, 9), Ipv4Addr::new(198, 51, 100, 7)];

/// The checksums here and below are those that tshark accepts.
#[test]
fn forwarding_changes_only_what_it_must() {
    let mut packet = RECEIVED;
    forward(&mut packet).unwrap();
    let ip = "4500 0030 1234 4000 3F 06 C34F CB007109 C6336407";
    assert_eq!(packet[..], hex(&format!("{ip} EE48 01BB 000003E8 00000000 7002 FAF0 2EFF 0000 020405AC 01 030307")));
}

#[test]
fn a_packet_from_nothing() {
    let mut packet = build::ipv4(HOSTS, &[], build::udp(61000, 7, b"hello"));
    packet.dont_fragment = true;
    assert!(packet.encoded_len().is_err());
    assert_eq!(filled(packet), hex("4500 0021 0000 4000 40 11 D487 CB007109 C6336407 EE48 0007 000D 676D 68656C6C6F"));
}

#[test]
fn a_cut_off_packet_is_refused_and_left_as_it_was() {
    for len in 0..RECEIVED.len() {
        let mut packet = RECEIVED;
        assert!(forward(&mut packet[..len]).is_err());
        assert_eq!(packet, RECEIVED);
    }
}

#[test]
fn data_that_a_length_field_cannot_describe_is_refused() {
    let refusal = |options, len| {
        let options = Vec::from_iter((0..options).map(|_| ipv4_option(Ipv4OptionValue::Nop)));
        unfillable(build::ipv4(HOSTS, &options, build::udp(1, 2, &vec![0; len])))
    };
    assert_eq!(refusal(0, 65508), "Packet4.total_len cannot hold 65536: its width is 16");
    assert_eq!(refusal(5, 0), "Packet4.options has room for 8 bytes, but its data has 5");
    assert_eq!(refusal(44, 0), "Packet4.ihl cannot hold 16: its width is 4");
}
