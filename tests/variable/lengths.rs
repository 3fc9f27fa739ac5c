//! Lengths, conditions, and the accessors that rest on them.

use std::ffi::CStr;

use layout_core::{ErrorKind, List, Overlay};

use crate::support::{hash_of, hex, refusal};

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Framed<'a> {
    pub words: u8,
    pub total: u8,
    pub _reserved: [u8; 2],
    #[overlay(len = words * 4 - 4)]
    pub opts: &'a [u8],
    #[overlay(len = total - words * 4)]
    pub body: &'a [u8],
}

#[test]
fn b7_bad_lengths_name_their_field() {
    assert_eq!(refusal(Framed::view(&hex("00 04 00 00"))), "Framed.opts would have a length of -4");
    assert_eq!(refusal(Framed::view(&hex("03 0C 00 00"))), "Framed.opts needs 8 bytes at offset 4, but 0 remain");
    assert_eq!(refusal(Framed::view(&hex("02 04 00 00 00 00 00 00"))), "Framed.body would have a length of -4");
    assert_eq!(refusal(Framed::view(&hex("02 04 00"))), "Framed needs 4 bytes, but 3 remain");
}

#[test]
fn b8_a_huge_count_fails_at_once() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Counted<'a> {
        n: u32,
        #[overlay(count = n)]
        values: List<'a, u32>,
    }
    assert_eq!(
        refusal(Counted::view(&hex("01 00 00 40 AA BB CC DD"))),
        "Counted.values needs 4294967300 bytes at offset 4, but 4 remain"
    );
}

#[test]
fn b8_elements_of_no_size_cannot_make_a_list_loop() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Nothing {}
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Hollow<'a> {
        #[overlay(len = 0)]
        bytes: &'a [u8],
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Lists<'a> {
        n: u32,
        #[overlay(count = n)]
        fixed: List<'a, Nothing>,
        #[overlay(rest)]
        variable: List<'a, Hollow<'a>>,
    }
    assert_eq!(refusal(Lists::view(&hex("FF FF FF FF"))), "Lists.fixed repeats something that has no size");
    assert_eq!(refusal(Lists::view(&hex("00 00 00 00 01"))), "Lists.variable repeats something that has no size");
    let hollow = Lists { n: 0, fixed: List::new(&[]), variable: List::new(&[Hollow { bytes: &[] }]) };
    assert_eq!(hollow.encoded_len().unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn parts_stay_where_they_were_found() {
    let mut bytes = hex("02 0A 0000 01020304 0506 EE");
    let (mut framed, rest) = Framed::split_mut(&mut bytes).unwrap();
    assert_eq!((framed.len(), rest), (10, &mut [0xEE][..]));
    framed.set_words(0xFF);
    framed.set_total(0);
    framed.body_mut()[1] = 7;
    assert_eq!((framed.opts(), framed.to_ref().body()), (&[1, 2, 3, 4][..], &[5, 7][..]));
    assert_eq!(format!("{framed:?}"), "Framed { words: 255, total: 0, opts: [1, 2, 3, 4], body: [5, 7] }");
    assert_eq!(bytes, hex("FF 00 0000 01020304 0507 EE"));
}

#[test]
fn a_failed_encode_leaves_the_buffer_as_it_was() {
    let good = Framed { words: 2, total: 9, _reserved: [0xA, 0xB], opts: &[1, 2, 3, 4], body: &[5] };
    let mut buffer = [0xEE; 10];
    assert_eq!(refusal(good.encode(&mut buffer[..8])), "Framed needs 9 bytes, but 8 remain");
    assert_eq!(
        refusal(Framed { total: 10, ..good }.encode(&mut buffer)),
        "Framed.body has room for 2 bytes, but its data has 1"
    );
    assert_eq!(
        refusal(Framed { body: &[5, 6], ..good }.encode(&mut buffer)),
        "Framed.body has room for 1 byte, but its data has 2"
    );
    assert_eq!(buffer, [0xEE; 10]);
    assert_eq!((good.encode(&mut buffer), good.encoded_len()), (Ok(9), Ok(9)));
    assert_eq!(buffer[..], hex("02 09 0A0B 01020304 05 EE"));
}

#[test]
fn equality_ignores_reserved_bytes() {
    let bytes = ["01 05 0000 07", "01 05 FFFF 07", "01 05 0000 08"].map(hex);
    let [a, b, c] = bytes.each_ref().map(|bytes| Framed::view(bytes).unwrap());
    assert!(a == b && a != c && hash_of(a) == hash_of(b) && hash_of(a) != hash_of(c));
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Stamped {
    pub flags: u8,
    #[overlay(when = flags & 1 != 0)]
    pub stamp: Option<u32>,
    pub last: u8,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = little)]
pub struct Entry<'a> {
    #[overlay(variable)]
    pub head: Stamped,
    pub name: &'a CStr,
    #[overlay(align = 4)]
    pub aligned: u16,
    #[overlay(when = head.flags & 2 != 0, len = head.last)]
    pub note: Option<&'a [u8]>,
    #[overlay(rest)]
    pub payload: &'a [u8],
    pub trailer: u16,
}

pub const ENTRY: &str = "03 01020304 02 686900 000000 0B0A 0708 090A0B 0D0C";

#[test]
fn conditions_strings_alignment_and_a_trailer() {
    let mut bytes = hex(ENTRY);
    let entry = Entry::view(&bytes).unwrap();
    assert_eq!(
        (entry.head().stamp(), entry.head().last(), entry.name(), entry.aligned()),
        (Some(0x0102_0304), 2, c"hi", 0x0A0B)
    );
    assert_eq!((entry.note(), entry.payload(), entry.trailer()), (Some(&[7, 8][..]), &[9, 10, 11][..], 0x0C0D));

    let mut entry = Entry::view_mut(&mut bytes).unwrap();
    entry.head_mut().stamp_mut().unwrap().set(5);
    entry.head_mut().set_flags(0);
    entry.name_mut()[0] = b'H';
    entry.set_trailer(1);
    assert_eq!(entry.head().stamp(), Some(5));
    assert_eq!(bytes, hex("00 00000005 02 486900 000000 0B0A 0708 090A0B 0100"));

    assert_eq!(Entry::view(&hex("00 02 6100 0100 0200")).unwrap().note(), None);
    assert_eq!(refusal(Entry::view(&hex("00 02 6162"))), "Entry.name has no NUL in the 2 bytes at offset 2");
    assert_eq!(
        refusal(Entry::view(&hex("00 02 6100 0100 02"))),
        "Entry.trailer needs 2 bytes at offset 6, but 1 remains"
    );
}

#[test]
fn encode_refuses_a_condition_that_disagrees() {
    assert_eq!(
        refusal(Stamped { flags: 1, stamp: None, last: 0 }.encoded_len()),
        "Stamped.stamp is `None`, but its `when` holds"
    );
    assert_eq!(
        refusal(Stamped { flags: 0, stamp: Some(1), last: 0 }.encoded_len()),
        "Stamped.stamp is `Some`, but its `when` does not hold"
    );
}

#[test]
fn a12_a_checked_step_from_a_header_to_the_whole_record() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Header {
        kind: u8,
        next: u8,
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Ping {
        #[overlay(flatten, require = header.kind == 8)]
        header: Header,
        id: u16,
    }
    let bytes = hex("08 00 34 12");
    assert_eq!((Header::view(&bytes).unwrap().kind(), Ping::view(&bytes).unwrap().id()), (8, 0x1234));
    assert_eq!(refusal(Ping::view(&hex("09 00 34 12"))), "Ping.header breaks the rule `header.kind == 8`");
    assert_eq!(refusal(Ping::view(&bytes[..2])), "Ping needs 4 bytes, but 2 remain");
}

#[test]
fn the_bytes_after_a_record_are_no_part_of_it() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Frames<'a> {
        #[overlay(rest)]
        frames: List<'a, Framed<'a>>,
    }
    let own = hex("01 06 00 00 AA BB");
    let (alone, bytes) = (Framed::view(&own).unwrap(), [own.clone(), hex("01 05 00 00 CC")].concat());
    for followed in [
        Framed::view(&bytes).unwrap(),
        Framed::split(&bytes).unwrap().0,
        Framed::iter(&bytes).next().unwrap().unwrap(),
        Frames::view(&bytes).unwrap().frames().get(0).unwrap(),
    ] {
        assert_eq!((followed.as_bytes(), followed.len(), followed.body()), (&own[..], 6, &[0xAA, 0xBB][..]));
        assert_eq!(layout_core::VariableView::as_bytes(&followed), own);
        assert_eq!(
            (followed, hash_of(followed), format!("{followed:?}")),
            (alone, hash_of(alone), format!("{alone:?}"))
        );
    }
}

#[test]
fn a_record_of_no_bytes_is_empty_whatever_follows() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Hollow<'a> {
        #[overlay(len = 0)]
        bytes: &'a [u8],
    }
    assert!(Hollow::view(&[1, 2]).unwrap().is_empty());
}
