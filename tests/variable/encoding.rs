//! `encode` writes only what `view` reads back as the same parts.

use layout_core::{ErrorKind, List, Overlay};

use crate::support::{hex, refusal};

/// The bytes of a record, which must decode to it again.
macro_rules! bytes {
    ($name:ident $fields:tt) => {{
        let (record, mut buffer) = ($name $fields, [0xEE; 32]);
        let size = record.encode(&mut buffer).unwrap();
        assert_eq!($name::decode(&buffer[..size]).unwrap(), record);
        buffer[..size].to_vec()
    }};
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
struct Taker<'a> {
    #[overlay(rest)]
    data: &'a [u8],
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big, align = 4)]
struct Trailed<'a> {
    #[overlay(rest)]
    data: &'a [u8],
    sum: u8,
}

#[test]
fn a_record_that_takes_the_rest_gets_no_padding() {
    assert_eq!(bytes!(Trailed { data: &[1], sum: 2 }), [1, 2]);
}

#[test]
fn nothing_may_follow_a_part_that_takes_the_rest() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Two<'a> {
        first: Taker<'a>,
        #[overlay(rest)]
        second: &'a [u8],
    }
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(tagged, endian = big)]
    enum Body<'a> {
        #[overlay(tag = 0)]
        Byte(u8),
        #[overlay(other)]
        Bytes(&'a [u8]),
    }
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Shrunk<'a> {
        kind: u8,
        #[overlay(tag = kind, shrink)]
        body: Body<'a>,
        sum: u8,
    }
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Counted<'a> {
        #[overlay(count = 1)]
        only: List<'a, Trailed<'a>>,
        #[overlay(len = 0)]
        nothing: &'a [u8],
        last: u8,
    }
    assert_eq!(bytes!(Two { first: Taker { data: &[1] }, second: &[] }), [1]);
    assert_eq!(bytes!(Shrunk { kind: 0, body: Body::Byte(1), sum: 2 }), [0, 1, 2]);
    let mut buffer = [0xEE; 8];
    assert_eq!(
        refusal(Two { first: Taker { data: &[1] }, second: &[2] }.encode(&mut buffer)),
        "Two.first takes all the remaining bytes, but more of the record follows; give it a `len`"
    );
    let error = Shrunk { kind: 1, body: Body::Bytes(&[1]), sum: 2 }.encode(&mut buffer).unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::Mismatch, Some("body")));
    let only = [Trailed { data: &[1], sum: 2 }];
    let error = Counted { only: List::new(&only), nothing: &[], last: 3 }.encode(&mut buffer).unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::Mismatch, Some("only")));
    assert_eq!(buffer, [0xEE; 8]);
}

#[test]
fn fields_that_are_found_from_the_end_stay_at_the_end() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Bounded<'a> {
        len: u8,
        #[overlay(len = len)]
        inner: Trailed<'a>,
        last: u8,
    }
    assert_eq!(bytes!(Bounded { len: 2, inner: Trailed { data: &[1], sum: 2 }, last: 3 }), [2, 1, 2, 3]);
    let roomy = Bounded { len: 3, inner: Trailed { data: &[1], sum: 2 }, last: 3 };
    assert_eq!(refusal(roomy.encoded_len()), "Bounded.inner has room for 3 bytes, but its data has 2");

    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Many<'a> {
        #[overlay(rest)]
        all: List<'a, Trailed<'a>>,
    }
    let all = [Trailed { data: &[1], sum: 2 }, Trailed { data: &[3], sum: 4 }];
    assert_eq!(Many { all: List::new(&all) }.encoded_len().unwrap_err().kind(), ErrorKind::Mismatch);
}

#[test]
fn an_absent_field_skips_nothing_for_its_alignment() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Sparse {
        present: u8,
        #[overlay(when = present & 1 != 0, align = 4)]
        first: Option<u8>,
        #[overlay(when = present & 2 != 0, align = 2)]
        second: Option<u16>,
        last: u8,
    }
    assert_eq!(bytes!(Sparse { present: 0, first: None, second: None, last: 9 }), hex("00 09"));
    assert_eq!(bytes!(Sparse { present: 1, first: Some(5), second: None, last: 9 }), hex("01 000000 05 09"));
    assert_eq!(bytes!(Sparse { present: 2, first: None, second: Some(6), last: 9 }), hex("02 00 0006 09"));
    assert_eq!(bytes!(Sparse { present: 3, first: Some(5), second: Some(6), last: 9 }), hex("03 000000 05 00 0006 09"));
    assert_eq!(refusal(Sparse::view(&[1, 0])), "Sparse.first needs 3 bytes at offset 1, but 1 remains");
}
