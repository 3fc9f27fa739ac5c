//! Lists of fixed and of variable elements.

use layout_core::{ErrorKind, List, Overlay};

use crate::support::{hex, refusal};

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Pair {
    #[overlay(require = key != 0)]
    pub key: u8,
    pub value: u8,
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Label<'a> {
    pub len: u8,
    #[overlay(count = len)]
    pub text: &'a [u8],
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Table<'a> {
    pub n: u8,
    pub size: u8,
    #[overlay(count = n)]
    pub labels: List<'a, Label<'a>>,
    #[overlay(len = size)]
    pub pairs: List<'a, Pair>,
    #[overlay(rest, endian = little)]
    pub numbers: List<'a, u16>,
}

pub const TABLE: &str = "02 04 0161 026263 0102 0304 0500 0600";

#[test]
fn lists_yield_views() {
    let bytes = hex(TABLE);
    let table = Table::view(&bytes).unwrap();
    assert_eq!(table.labels().iter().map(|label| label.text()).collect::<Vec<_>>(), [&b"a"[..], b"bc"]);
    assert_eq!((table.labels().len(), table.pairs().len(), table.numbers().len()), (2, 2, 2));
    assert_eq!(
        (table.labels().get(1).unwrap().len(), table.pairs().get(1).unwrap().value(), table.numbers().get(1)),
        (2, 4, Some(6))
    );
    assert!(table.labels().get(2).is_none() && table.pairs().get(usize::MAX).is_none());
    assert_eq!(format!("{table:?}"), format!("{:?}", Table::decode(&bytes).unwrap()));
}

#[test]
fn lists_are_changed_in_place_and_end_at_a_bad_element() {
    let mut bytes = hex(TABLE);
    let mut table = Table::view_mut(&mut bytes).unwrap();
    table.pairs_mut().get_mut(1).unwrap().set_key(0);
    table.numbers_mut().iter_mut().for_each(|mut number| number.update(|old| old + 0x100));
    table.labels_mut().get_mut(1).unwrap().set_len(3);
    assert_eq!((table.labels().len(), table.pairs().len()), (1, 2));
    assert_eq!(bytes, hex("02 04 0161 036263 0102 0004 0501 0601"));
}

#[test]
fn every_element_is_checked_by_view() {
    assert_eq!(refusal(Table::view(&hex("02 00 0161 0362"))), "Label.text needs 3 bytes at offset 1, but 1 remains");
    assert_eq!(
        refusal(Table::view(&hex("FF 00 0161"))),
        "Table.labels needs 255 elements at offset 2, but only 2 bytes remain"
    );
    assert_eq!(refusal(Table::view(&hex("00 04 0102 0004"))), "Pair.key is 0, which breaks the rule `key != 0`");
    assert_eq!(
        refusal(Table::view(&hex("00 03 010203"))),
        "Table.pairs cannot take 3 bytes in steps of 2: 1 would be left over"
    );
}

#[test]
fn owned_lists_are_built_and_decoded() {
    let (labels, pairs) = (
        [Label { len: 1, text: b"a" }, Label { len: 2, text: b"bc" }],
        [Pair { key: 1, value: 2 }, Pair { key: 3, value: 4 }],
    );
    let table =
        Table { n: 2, size: 4, labels: List::new(&labels), pairs: List::new(&pairs), numbers: List::new(&[5, 6]) };
    let mut buffer = [0xEE; 15];
    table.encode(&mut buffer).unwrap();
    assert_eq!(buffer[..], hex(TABLE));
    let decoded = Table::decode(&buffer).unwrap();
    assert_eq!(
        (decoded.labels.get(1), decoded.pairs.get(1), decoded.pairs.get(2)),
        (Some(labels[1].clone()), Some(pairs[1].clone()), None)
    );
    assert_eq!(decoded, table);
    assert_eq!(
        refusal(Table { n: 3, ..table }.encoded_len()),
        "Table.labels has a count of 3, but its data has 2 elements"
    );
    assert_eq!(
        refusal(Table { size: 6, ..table }.encoded_len()),
        "Table.pairs has room for 6 bytes, but its data has 4"
    );
}

#[test]
fn elements_without_an_owned_form_are_still_viewed() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Aliased<'a> {
        len: u8,
        #[overlay(alias = len)]
        signed: i8,
        #[overlay(len = len & 1)]
        data: &'a [u8],
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Holder<'a> {
        #[overlay(rest)]
        all: List<'a, Aliased<'a>>,
    }
    assert_eq!(
        Holder::view(&[0xFE, 0x01, 9]).unwrap().all().iter().map(|one| one.signed()).collect::<Vec<_>>(),
        [-2, 1]
    );
    assert_eq!(Holder::decode(&[0xFE]).err().map(|error| error.kind()), Some(ErrorKind::Unsupported));
}

#[test]
fn b9_a_flexible_array_starts_inside_the_tail_padding() {
    #[derive(Overlay)]
    #[overlay(abi = c, endian = little, size = 8)]
    struct Flexible<'a> {
        id: u32,
        n: u8,
        #[overlay(count = n, assert_offset = 6)]
        v: List<'a, u16>,
    }
    let (bytes, mut buffer) = (hex("01000000 02 00 0300 0400"), [0xEE; 12]);
    assert_eq!(Flexible::view(&bytes).unwrap().v().iter().collect::<Vec<_>>(), [3, 4]);
    assert_eq!(Flexible { id: 1, n: 2, v: List::new(&[3, 4]) }.encode(&mut buffer), Ok(10));
    assert_eq!(buffer[..10], bytes);
}
