//! `self.remaining()`, `self.position()`, `align_to` and `peek`.

use layout_core::{List, Overlay};

use crate::support::{assert_round_trip, hex, refusal, unencodable};

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Hello<'a> {
    version: u8,
    #[overlay(when = self.remaining() > 0, len_prefix = u8)]
    extensions: Option<&'a [u8]>,
}

#[test]
fn remaining_is_what_the_enclosing_bound_leaves() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Framed<'a> {
        #[overlay(len_prefix = u8)]
        hello: Hello<'a>,
        end: u8,
    }
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Open<'a> {
        hello: Hello<'a>,
        #[overlay(len_prefix = u8)]
        more: &'a [u8],
    }
    let bare = Hello { version: 3, extensions: None };
    assert_round_trip(Framed { hello: bare.clone(), end: 9 }, &[1, 3, 9]);
    assert_round_trip(Framed { hello: Hello { extensions: Some(&[7]), ..bare }, end: 9 }, &[3, 3, 1, 7, 9]);
    assert_eq!(
        unencodable(Open { hello: bare, more: &[] }),
        "Open.hello takes all the remaining bytes, but more of the record follows; give it a `len`"
    );
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Atom<'a> {
    size: u8,
    #[overlay(len = if size == 0 { self.remaining() } else { size - self.position() })]
    body: &'a [u8],
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Atoms<'a> {
    #[overlay(rest)]
    all: List<'a, Atom<'a>>,
}

#[test]
fn only_a_record_that_asks_takes_the_rest() {
    let (sized, open) = (Atom { size: 2, body: b"a" }, Atom { size: 0, body: b"bc" });
    assert_round_trip(Atoms { all: List::new(&[sized.clone(), sized.clone(), open.clone()]) }, b"\x02a\x02a\0bc");
    assert_eq!(
        unencodable(Atoms { all: List::new(&[open, sized]) }),
        "Atoms.all has more elements after one that takes all the remaining bytes"
    );
}

#[test]
fn lengths_counts_and_rules_are_checked_against_what_follows() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Sealed<'a> {
        #[overlay(require = total == self.remaining())]
        total: u8,
        #[overlay(count = (self.remaining() - 1) / 4)]
        half: List<'a, u16>,
        #[overlay(len = self.remaining() - 1)]
        other: &'a [u8],
        #[overlay(require = self.position() == total - 1)]
        sum: u8,
    }
    let sealed = Sealed { total: 6, half: List::new(&[1]), other: b"ab", sum: 9 };
    assert_round_trip(sealed.clone(), b"\x06\0\x01ab\x09");
    assert_eq!(
        refusal(Sealed::view(b"\x06\0\x01ab\x09!")),
        "Sealed.total is 6, which breaks the rule `total == self.remaining()`"
    );
    assert_eq!(
        unencodable(Sealed { total: 4, other: b"", ..sealed }),
        "Sealed.half has a count of 0, but its data has 1 elements"
    );
}

#[test]
fn align_to_takes_its_multiple_from_the_data() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Padded<'a> {
        unit: u8,
        #[overlay(align_to = unit)]
        first: u8,
        #[overlay(align_to = 1 << first, len_prefix = u8)]
        text: &'a str,
        #[overlay(align_to = unit, when = first > 0)]
        last: Option<u8>,
    }
    assert_round_trip(Padded { unit: 3, first: 3, text: "a", last: Some(9) }, &hex("030000 03 00000000 0161 0000 09"));
    assert_round_trip(Padded { unit: 2, first: 0, text: "a", last: None }, &hex("0200 00 0161"));
    assert_eq!(refusal(Padded::view(&[0; 9])), "Padded.first has an expression that divides by zero");
    assert_eq!(
        refusal(Padded::view(&[1, 60, 0])),
        "Padded.text needs 1152921504606846974 bytes at offset 2, but 1 remains"
    );
}

#[test]
fn peek_takes_no_room() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Short {
        byte: u8,
    }
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(tagged, endian = big)]
    enum Form {
        #[overlay(tag = 0..=7)]
        Short(Short),
        #[overlay(other)]
        Long(u16),
    }
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Code {
        lead: u8,
        #[overlay(peek, bits = 4)]
        top: u8,
        #[overlay(tag = top, shrink)]
        form: Form,
    }
    assert_round_trip(Code { lead: 1, top: 7, form: Form::Short(Short { byte: 0x71 }) }, &[1, 0x71]);
    assert_round_trip(Code { lead: 1, top: 9, form: Form::Long(0x9102) }, &[1, 0x91, 2]);
    assert_eq!(Code::view(&[1, 0x91, 2]).unwrap().top(), 9);
    assert_eq!(
        unencodable(Code { lead: 1, top: 8, form: Form::Long(0x9102) }),
        "Code.top is not what the bytes that follow it hold"
    );
    assert_eq!(refusal(Code::view(&[1])), "Code.top needs 1 byte at offset 1, but 0 remain");
}
