//! Lists and records whose number is given from outside the bytes.

use layout_core::{BigEndian, ErrorKind, List, ListMut, ListRef, LittleEndian, Overlay};

#[derive(Overlay)]
#[overlay(endian = big)]
struct Pair {
    #[overlay(require = key != 9)]
    key: u8,
    value: u16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Label<'a> {
    len: u8,
    #[overlay(len = len)]
    text: &'a [u8],
}

#[test]
fn a_count_of_records_leaves_the_rest() {
    let mut bytes = [1, 0, 2, 3, 0, 4, 9, 9];
    let (pairs, rest) = Pair::split_slice(&bytes, 2).unwrap();
    assert_eq!((pairs.len(), pairs[1].value(), rest), (2, 4, &[9, 9][..]));
    assert_eq!(Pair::split_slice(&bytes, 3).unwrap_err().to_string(), "Pair needs 9 bytes, but 8 remain");
    assert_eq!(Pair::split_slice(&bytes, usize::MAX).unwrap_err().kind(), ErrorKind::TooShort);
    assert_eq!(Pair::split_slice(&[9, 0, 0], 1).unwrap_err().kind(), ErrorKind::Requirement);

    let (pairs, rest) = Pair::split_slice_mut(&mut bytes, 1).unwrap();
    pairs[0].set_value(0x0506);
    rest[0] = 7;
    assert_eq!(bytes, [1, 5, 6, 7, 0, 4, 9, 9]);
}

#[test]
fn a_list_lies_over_bare_bytes() {
    let numbers = ListRef::<u16, LittleEndian>::view(&[1, 0, 0, 1]).unwrap();
    assert_eq!(numbers.iter().collect::<Vec<_>>(), [1, 256]);
    let error = ListRef::<u16, LittleEndian>::view(&[1, 0, 0]).unwrap_err();
    assert_eq!(error.to_string(), "the list cannot take 3 bytes in steps of 2: 1 would be left over");

    let (labels, rest) = ListRef::<Label, BigEndian>::split(b"\x01a\x02bc\x01d", 2).unwrap();
    assert_eq!((labels.len(), labels.get(1).unwrap().text(), rest), (2, &b"bc"[..], &b"\x01d"[..]));
}

#[test]
fn an_element_is_set_as_an_arrays_is() {
    let mut bytes = [0xEE; 5];
    let (mut numbers, _) = ListMut::<u16, BigEndian>::split(&mut bytes, 2).unwrap();
    numbers.set(1, 0x0102);
    assert_eq!(numbers.try_set(2, 0).unwrap_err().to_string(), "the list has 2 elements, so there is no index 2");
    assert_eq!(bytes, [0xEE, 0xEE, 1, 2, 0xEE]);
}

#[test]
fn records_of_fixed_size_are_a_slice() {
    let mut bytes = [2, 0, 1, 1, 0, 2];
    let mut pairs = ListMut::<Pair, BigEndian>::view(&mut bytes).unwrap();
    pairs.as_mut_slice().sort_by_key(|pair| pair.key());
    assert_eq!(pairs.to_ref().as_slice()[0].value(), 2);
    pairs.set(1, PairView::new().with_key(3));
    assert_eq!(bytes, [1, 0, 2, 3, 0, 0]);
}

#[test]
fn an_iterator_knows_its_offset() {
    let mut labels = Label::iter(b"\x01a\x02bc\x05d");
    let offsets = [(); 4].map(|()| (labels.next().map(|label| label.is_ok()), labels.offset()));
    assert_eq!(offsets, [(Some(true), 2), (Some(true), 5), (Some(false), 5), (None, 5)]);
}

#[test]
fn a_cut_off_record_is_told_from_a_malformed_one() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Frame<'a> {
        first: Label<'a>,
        len: u8,
        #[overlay(len = len)]
        others: List<'a, Label<'a>>,
    }
    let whole = b"\x01a\x03\x02bc";
    assert!((0..whole.len()).all(|len| Frame::view(&whole[..len]).unwrap_err().is_incomplete()));
    let error = Frame::view(b"\x01a\x03\x03bcd").unwrap_err();
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::TooShort, false));
    assert_eq!(error.to_string(), "Label.text needs 3 bytes at offset 1, but 2 remain");
}
