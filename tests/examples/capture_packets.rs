//! The capture example, on each protocol and on bad packets.

use crate::capture::{listing, rows};
use crate::harness::{assert_same_lines, patched, printed};
use crate::traffic::{LINKS, framed, packet, packets, pcap};

/// The row of one frame, without its number and with commas for tabs.
fn row(link_type: u16, frame: &[u8]) -> String {
    printed(rows::print, &pcap(link_type, &[frame.to_vec()]))["1\t".len()..].trim_end_matches('\n').replace('\t', ",")
}

/// The lines about one packet that follow its IP header's.
fn details(name: &str) -> String {
    let text = printed(listing::print, &pcap(101, &[packet(name)]));
    text.lines().skip(2).map(str::trim).collect::<Vec<_>>().join(" | ")
}

#[test]
fn a_row_for_each_kind_of_packet() {
    let expected = "\
        1,A,B,64,17,49153,9\n2,A,B,63,6,49152,9\n3,A,B,62,6,49152,9\n4,A,B,61,17,49153,9\n5,A,B,61,17,,\n\
        6,A,B,60,6,49152,9\n7,A,B,64,17,49153,9\n8,A,B,59,1,,\n9,A,B,58,1,,\n10,A,B,58,1,,\n11,A,B,57,253,,\n\
        12,A,B,56,17,49153,9\n13,A,B,55,6,49152,9\n14,A,B,54,6,49152,9\n15,,,,,,\n16,,,,,,\n17,A,B,53,17,49153,9\n\
        18,C,D,64,6,49152,9\n19,C,D,63,0,49153,9\n20,C,D,62,43,49153,9\n21,C,D,61,44,49153,9\n22,C,D,61,44,,\n\
        23,C,D,60,51,49153,9\n24,C,D,59,58,,\n25,C,D,58,59,,\n";
    let expected = expected.replace("A,B", "192.0.2.1,198.51.100.7").replace("C,D", "2001:db8::1,2001:db8::2");
    let frames: Vec<_> = packets().into_iter().map(|(_, packet)| packet).collect();
    assert_same_lines(&printed(rows::print, &pcap(101, &frames)), &expected.replace(',', "\t"), "raw IP");
}

#[test]
fn every_link_type_leads_to_the_same_packet() {
    for link in LINKS {
        for (name, expected) in
            [("udp", "192.0.2.1,198.51.100.7,64,17,49153,9"), ("ipv6 tcp", "2001:db8::1,2001:db8::2,64,6,49152,9")]
        {
            if let Some(frame) = framed(link, &packet(name)) {
                assert_eq!(row(link.0, &frame), expected, "{link:?}");
            }
        }
    }
    assert_eq!(row(147, &packet("udp")), ",,,,,");
}

#[test]
fn a_short_snap_length_keeps_the_columns_that_were_captured() {
    for (name, len, expected) in [
        ("tcp options", 8, ",,,,,"),
        ("tcp options", 16, "192.0.2.1,,63,6,,"),
        ("tcp options", 23, "192.0.2.1,198.51.100.7,63,6,,"),
        ("tcp options", 24, "192.0.2.1,198.51.100.7,63,6,49152,9"),
        ("tcp options", 45, "192.0.2.1,198.51.100.7,63,6,49152,9"),
        ("ip options", 25, "192.0.2.1,198.51.100.7,62,6,,"),
        ("ipv6 tcp", 39, "2001:db8::1,,64,6,,"),
        ("ipv6 tcp", 44, "2001:db8::1,2001:db8::2,64,6,49152,9"),
    ] {
        assert_eq!(row(101, &packet(name)[..len]), expected, "{len} bytes of {name}");
    }
}

#[test]
fn the_listing_shows_options_extensions_and_bodies() {
    let (udp, tcp) = ("UDP 49153 > 9, length 12, 4 bytes of data", "TCP 49152 > 9 ACK, seq 1, ack 2, window 256");
    let about = "about 192.0.2.1 > 198.51.100.7";
    for (name, expected) in [
        (
            "tcp options",
            "TCP 49152 > 9 SYN ECE CWR, seq 1, ack 2, window 256, 2 bytes of data | MaxSegmentSize(1460) | \
             SackPermitted | WindowScale(7) | Timestamps(Timestamps { value: 5, echo: 6 }) | \
             Sack([SackBlock { left: 7, right: 8 }])",
        ),
        (
            "ip options",
            &format!(
                "RouterAlert(0) | RecordRoute(Route {{ pointer: 4, hops: [203.0.113.9] }}) | {tcp}, 0 bytes of data"
            ),
        ),
        ("later fragment", "8 bytes of data"),
        ("zero total length", &format!("{tcp}, 4 bytes of data")),
        ("trailer", udp),
        ("echo", "ICMP type 8, code 0, echo request, id 7, seq 1, 4 bytes of data"),
        ("unreachable", &format!("ICMP type 3, code 4, unreachable, MTU 1400, {about}")),
        ("redirect", &format!("ICMP type 5, code 1, redirect to 192.0.2.254, {about}")),
        ("bad ip option", &format!("malformed: Ipv4Option.value needs 7 bytes at offset 2, but 2 remain | {udp}")),
        ("bad tcp option", &format!("{tcp} | malformed: TcpOption.value would have a length of -1")),
        (
            "ipv6 extensions",
            &format!("HopByHop, 8 bytes, DestinationOptions | DestinationOptions, 16 bytes, Udp | {udp}"),
        ),
        ("ipv6 later fragment", "Fragment of 0x3 at 16, Udp | 8 bytes of data"),
        ("ipv6 echo", "ICMPv6 type 128, code 0, echo request, id 7, seq 1, 4 bytes of data"),
    ] {
        assert_eq!(details(name), expected);
    }
}

#[test]
fn the_listing_tells_a_cut_packet_from_a_malformed_one_and_goes_on() {
    let file = pcap(101, &[packet("udp")[..24].to_vec(), packet("bad header length"), packet("ipv6 nothing")]);
    let original_len = 36;
    assert_eq!(
        printed(listing::print, &patched(&file, original_len, &[32])),
        "\
Frame 1 at 1700000000.000000000, 24 bytes of 32
  IPv4 192.0.2.1 > 198.51.100.7, TTL 64, length 32, Udp
  UDP 49153 > 9
  not captured: Udp needs 8 bytes, but 4 remain
Frame 2 at 1700000000.001000000, 32 bytes
  malformed: Ipv4Header.ihl is 4, which breaks the rule `ihl >= 5`
Frame 3 at 1700000000.002000000, 40 bytes
  IPv6 2001:db8::1 > 2001:db8::2, hop limit 58, payload length 0, NoNextHeader
"
    );
}
