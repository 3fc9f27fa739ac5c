//! The packet example, and the builders that it shares.

use crate::net::build;
use crate::net::checksum::checksum;
use crate::net::ipv4::{Ipv4HeaderView, Protocol};
use crate::packet::craft::{RECEIVED, datagram, forward};
use crate::support::{hex, refusal};

#[test]
fn the_checksum_of_the_example_in_rfc_1071() {
    assert_eq!(checksum(&[&hex("0001 F203"), &hex("F4F5 F6F7")]), !0xDDF2);
    assert_eq!(checksum(&[&hex("0001 F2")]), !0xF201);
}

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
    let expected = "4500 0021 0000 4000 40 11 D487 CB007109 C6336407 EE48 0007 000D 676D 68656C6C6F";
    assert_eq!(datagram().unwrap(), hex(expected));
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
    let header = Ipv4HeaderView::new().with_protocol(Protocol::Other(253));
    assert_eq!(
        refusal(build::ipv4(header, &[], &vec![0; 65516])),
        "Ipv4.payload has room for 65515 bytes, but its data has 65516"
    );
    assert_eq!(refusal(build::ipv4(header, &[1; 5], &[])), "Ipv4.options has room for 4 bytes, but its data has 5");
    assert_eq!(refusal(build::ipv4(header, &[1; 44], &[])), "Ipv4Header.ihl cannot hold 16: its width is 4");
}
