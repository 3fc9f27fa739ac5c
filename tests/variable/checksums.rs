//! `checksum`, `over` and `verify`.

use std::net::Ipv4Addr;

use layout_core::checksum::{Checksum, Internet, PseudoHeader, Sum8, Udp, Xor8};
use layout_core::codec::Octal;
use layout_core::{ErrorKind, List, Overlay};

use crate::support::{filled, hex, refusal, unfillable};

/// RFC 1071's definition, word by word.
fn by_definition(bytes: &[u8]) -> u16 {
    let words = bytes.chunks(2).map(|pair| u32::from(pair[0]) << 8 | u32::from(*pair.get(1).unwrap_or(&0)));
    !(words.fold(0, |sum, word| ((sum + word) & 0xFFFF) + ((sum + word) >> 16)) as u16)
}

#[test]
fn internet_agrees_with_its_rfc_however_the_bytes_are_split() {
    assert_eq!(Internet.compute(&[&hex("0001 f203 f4f5 f6f7")]), !0xDDF2);
    let mut rng = fastrand::Rng::with_seed(1);
    for len in (0..300).chain([1500, 70_001]) {
        for bytes in [(0..len).map(|_| rng.u8(..)).collect(), vec![0xFF; len], vec![0; len]] {
            let (front, rest) = bytes.split_at(rng.usize(..=len));
            let (middle, back) = rest.split_at(rng.usize(..=rest.len()));
            assert_eq!(Internet.compute(&[front, middle, back]), by_definition(&bytes), "{len} bytes");
        }
    }
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big)]
struct Header {
    front: [u8; 10],
    #[overlay(checksum = Internet, over = ..)]
    sum: u16,
    addresses: [u8; 8],
}

#[test]
fn a_fixed_record_checks_and_updates_its_own() {
    let mut bytes = hex("4500 0073 0000 4000 4011 0000 c0a8 0001 c0a8 00c7");
    let expected = by_definition(&bytes);
    assert_eq!(filled(Header::decode(&bytes).unwrap())[10..12], expected.to_be_bytes());
    let header = Header::view_mut(&mut bytes).unwrap();
    header.set_sum(0x1234);
    assert!(!header.sum_is_valid());
    header.update_sum().unwrap();
    assert_eq!((header.sum(), header.sum_is_valid()), (expected, true));
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big, given = [from: Ipv4Addr, to: Ipv4Addr])]
struct Datagram<'a> {
    ports: u32,
    len: u16,
    #[overlay(checksum = Udp::with(PseudoHeader::v4(from, to, 17)), over = .., verify)]
    sum: u16,
    #[overlay(len = len - 8)]
    data: &'a [u8],
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big)]
struct Packet<'a> {
    from: Ipv4Addr,
    to: Ipv4Addr,
    #[overlay(len_prefix = u8, args = [from, to])]
    datagram: Datagram<'a>,
    #[overlay(checksum = Xor8, over = datagram..=datagram)]
    inner: u8,
    #[overlay(checksum = Sum8, over = ..=inner, verify)]
    outer: u8,
}

fn packet(ports: u32) -> Packet<'static> {
    let datagram = Datagram { ports, len: 0, sum: 1, data: b"abc" };
    Packet { from: Ipv4Addr::new(10, 0, 0, 1), to: Ipv4Addr::new(10, 0, 0, 2), datagram, inner: 1, outer: 1 }
}

#[test]
fn inner_checksums_are_filled_before_outer_ones() {
    let bytes = filled(packet(0x0035_1000));
    let udp = by_definition(&hex("0a000001 0a000002 0011 000b 00351000 000b 0000 616263"));
    assert_eq!(bytes[8..20], [hex("0b 00351000 000b"), udp.to_be_bytes().to_vec(), b"abc".to_vec()].concat());
    assert_eq!(bytes[20], bytes[8..20].iter().fold(0, |sum, byte| sum ^ byte));
    assert_eq!(bytes[21], bytes[..21].iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte)));
    let view = Packet::view(&bytes).unwrap();
    assert!(view.inner_is_valid() && view.outer_is_valid() && view.datagram().sum_is_valid());
}

#[test]
fn udp_never_sends_0_and_always_accepts_it() {
    let cancelling = by_definition(&hex("0a000001 0a000002 0011 000b 000b 616263"));
    let mut bytes = filled(packet(cancelling.into()));
    assert_eq!(bytes[15..17], [0xFF, 0xFF]);
    bytes[15..18].copy_from_slice(&[0, 0, b'x']);
    assert!(Datagram::given(Ipv4Addr::LOCALHOST, Ipv4Addr::LOCALHOST).view(&bytes[9..]).unwrap().sum_is_valid());
}

#[test]
fn view_refuses_a_wrong_one_only_with_verify() {
    let mut bytes = filled(packet(1));
    (bytes[20], bytes[21]) = (bytes[20].wrapping_add(1), bytes[21].wrapping_add(1));
    assert!(!Packet::view(&bytes).unwrap().inner_is_valid());
    bytes[21] = 0;
    let error = Packet::view(&bytes).map(drop).unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::Checksum, Some(21)));
    let sum = bytes[..21].iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte));
    assert_eq!(error.to_string(), format!("Packet.outer is 0x0, but the checksum of its bytes is {sum:#x}"));
}

#[test]
fn a_mutable_view_updates_its_own() {
    let mut bytes = filled(packet(1));
    let mut view = Packet::view_mut(&mut bytes).unwrap();
    let mut datagram = view.datagram_mut();
    datagram.set_ports(2);
    datagram.update_sum().unwrap();
    view.update_inner().unwrap();
    view.update_outer().unwrap();
    assert_eq!(bytes, filled(packet(2)));
}

const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

#[test]
fn a_crc_is_one_and_elements_are_verified() {
    #[derive(Overlay, Clone, Copy)]
    #[overlay(endian = little)]
    struct Chunk<'a> {
        len: u8,
        #[overlay(len = len)]
        data: &'a [u8],
        #[overlay(checksum = CRC, over = data..=data, verify)]
        crc: u32,
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Chunks<'a> {
        #[overlay(rest)]
        chunks: List<'a, Chunk<'a>>,
    }
    let chunks = [Chunk { len: 0, data: b"123456789", crc: 0 }; 2];
    let mut bytes = filled(Chunks { chunks: List::new(&chunks) });
    assert_eq!(bytes, hex("09 313233343536373839 2639f4cb").repeat(2));
    bytes[20] ^= 1;
    assert!(refusal(Chunks::view(&bytes)).contains("Chunk.crc"));
}

/// The sum of the bytes, with its own field as spaces.
struct Blanked;

impl Checksum for Blanked {
    type Output = u32;
    const FILL: u8 = b' ';

    fn compute(&self, parts: &[&[u8]]) -> u32 {
        parts.iter().flat_map(|part| *part).map(|byte| u32::from(*byte)).sum()
    }
}

#[test]
fn a_users_checksum_has_its_own_fill_and_may_be_stored_as_digits() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Entry {
        name: [u8; 2],
        #[overlay(codec = Octal, len = 3, checksum = Blanked, over = .., verify)]
        sum: u32,
    }
    assert_eq!(filled(Entry { name: [1, 2], sum: 0 }), b"\x01\x02143");
    assert!(unfillable(Entry { name: [255; 2], sum: 0 }).contains("Entry.sum"));
    assert!(Entry::view(b"\x01\x02144").is_err());
}

#[test]
fn fixed_records_are_filled_inside_arrays_and_variable_records() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Outer<'a> {
        headers: [Header; 2],
        #[overlay(rest)]
        more: List<'a, Header>,
    }
    let header = Header { front: [1; 10], sum: 0, addresses: [2; 8] };
    let bytes = filled(Outer { headers: [header; 2], more: List::new(&[header]) });
    assert_eq!((bytes.clone(), by_definition(&bytes[..20])), (filled(header).repeat(3), 0));
}

#[test]
fn a_header_s_checksum_covers_the_length_that_its_parent_fills() {
    #[derive(Overlay, Clone, Copy)]
    #[overlay(endian = big)]
    struct Front {
        len: u8,
        #[overlay(checksum = Sum8, over = len..=len, verify)]
        sum: u8,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Frame<'a> {
        front: Front,
        #[overlay(len = front.len)]
        data: &'a [u8],
    }
    assert_eq!(filled(Frame { front: Front { len: 0, sum: 0 }, data: &[7, 8] }), [2, 2, 7, 8]);
}

#[test]
fn a_fixed_record_without_other_rules_is_verified_wherever_it_lies() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Pair {
        value: u16,
        #[overlay(checksum = Internet, over = .., verify)]
        sum: u16,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Pairs {
        first: Pair,
        #[overlay(rest)]
        others: Vec<Pair>,
    }
    let (good, bad) = (filled(Pair { value: 0x0201, sum: 0 }), [1, 2, 0xFD, 0xFE]);
    assert_eq!((&good[..2], by_definition(&good)), (&[1, 2][..], 0));
    assert_eq!(refusal(Pair::view(&bad)), "Pair.sum is 0xFEFD, but the checksum of its bytes is 0xFDFE");
    let accepts = |first: &[u8], second: &[u8]| Pairs::view(&[first, second].concat()).is_ok();
    assert_eq!([accepts(&good, &good), accepts(&bad, &good), accepts(&good, &bad)], [true, false, false]);
}
