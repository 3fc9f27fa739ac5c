//! `Far`.

use std::ffi::CStr;

use layout_core::{BigEndian, Far, List, Ordered, Overlay};

use crate::support::{assert_round_trip, hex, refusal};

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = little, size = 3)]
struct Section {
    #[overlay(offset = start, len = size)]
    data: Far<&'static [u8]>,
    start: u8,
    size: u8,
    entries: u8,
    #[overlay(offset = start - 1, count = entries)]
    table: Far<List<'static, u16>>,
    #[overlay(when = entries > 1, offset = start)]
    name: Option<Far<&'static CStr>>,
    #[overlay(offset = start, len_prefix = u8, terminator = 0)]
    text: Far<&'static str>,
}

#[test]
fn a_target_is_read_from_the_region_that_the_caller_names() {
    let mut file = *b"\x04\x02\x02-\x02a\0-";
    let section = Section::slice(&file[..3]).unwrap()[0];
    assert_eq!((section.data().offset(), section.data().view(&file)), (Ok(4), Ok(&b"\x02a"[..])));
    assert_eq!(Vec::from_iter(section.table().view(&file).unwrap()), [0x022D, 0x0061]);
    assert_eq!((section.name().unwrap().view(&file), section.text().view(&file)), (Ok(c"\x02a"), Ok("a")));
    assert!(section.with_entries(1).name().is_none());
    assert_eq!(section.data().view(b"....xy"), Ok(&b"xy"[..]));
    section.table().view_mut(&mut file).unwrap().set(1, 0x4142);
    assert_eq!(&file[5..7], b"BA");
}

#[test]
fn nothing_else_follows_it() {
    let (data, table, text) = (Far::new(), Far::new(), Far::new());
    assert_round_trip(
        Section { data, start: 200, size: 9, entries: 2, table, name: Some(Far::new()), text },
        &[200, 9, 2],
    );
    assert_eq!(format!("{:?}", Section::view(&[200, 9, 2]).unwrap()), "Section { start: 200, size: 9, entries: 2 }");
}

#[test]
fn a_bad_offset_is_the_handles_error() {
    let section = SectionView::from_bytes([0, 9, 1]);
    assert_eq!(refusal(section.table().offset()), "Section.table would have a length of -1");
    assert_eq!(
        refusal(section.with_start(9).data().view(&[0; 8])),
        "Section.data is at offset 9, but the region has 8 bytes"
    );
    let error = section.with_start(5).data().view(&[0; 8]).unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.position()),
        ("Section.data needs 9 bytes at offset 5, but 3 remain", Some(5))
    );
    assert_eq!(section.with_start(8).with_size(0).data().view(&[0; 8]), Ok(&[][..]));
}

#[test]
fn a_record_may_point_at_itself_and_read_any_field() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = generic)]
    struct Link<'a> {
        #[overlay(offset = to + name.len())]
        next: Far<Link<'a>>,
        #[overlay(len_prefix = u8)]
        name: &'a str,
        to: u16,
    }
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Node {
        to: u8,
        #[overlay(offset = to)]
        next: Far<Node>,
    }
    let file = hex("01 61 0003 00 0004");
    let second = Ordered::<Link<'_>, BigEndian>::view(&file).unwrap().next().view(&file).unwrap();
    assert_eq!((second.to(), second.next().view(&file).unwrap()), (4, second));
    assert_eq!(Node::view(&[1]).unwrap().next().view(&[7, 0]).unwrap().next().view(&[7]).unwrap().to(), 7);
}

#[test]
fn every_key_that_bounds_a_field_applies_to_the_target() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big, given = [len: u8])]
    struct Cell<'a> {
        #[overlay(len = len)]
        text: &'a str,
    }
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(tagged, endian = big)]
    enum Value<'a> {
        #[overlay(tag = 1)]
        Number(u16),
        #[overlay(other)]
        Text(&'a str),
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Index {
        kind: u8,
        #[overlay(offset = 1, rest, args = [len = kind])]
        cells: Far<List<'static, Cell<'static>>>,
        #[overlay(offset = 0, tag = kind, len = 2)]
        value: Far<Value<'static>>,
        #[overlay(offset = 0, until = |byte| byte == b'b')]
        front: Far<List<'static, u8>>,
        #[overlay(offset = 0, bits = 12, count = 2)]
        narrow: Far<List<'static, u16>>,
        #[overlay(offset = 0, codec = layout_core::codec::Hex, len = kind, exact)]
        number: Far<u8>,
    }
    let (one, two) = (IndexView::from_bytes([1]), IndexView::from_bytes([2]));
    assert_eq!(two.cells().view(b"abcde").unwrap().get(1).unwrap().text(), "de");
    assert_eq!(
        (one.value().view(b"ab"), two.value().view(b"ab")),
        (Ok(ValueRef::Number(0x6162)), Ok(ValueRef::Text("ab")))
    );
    assert_eq!((one.front().view(b"abc").unwrap().len(), one.narrow().view(b"abc").unwrap().get(1)), (2, Some(0x263)));
    assert_eq!(two.number().view(b"abc"), Ok(0xAB));
}
