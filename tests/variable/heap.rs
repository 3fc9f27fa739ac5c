//! `Vec`, `String` and `Box` as fields.

use layout_core::codec::Leb128;
use layout_core::{ErrorKind, Overlay};

use crate::properties::ALLOCATIONS;
use crate::support::{assert_round_trip, filled, hex, unfillable};

#[derive(Overlay, Debug, PartialEq, Clone)]
#[overlay(endian = big)]
struct Entry {
    #[overlay(terminator = 0)]
    name: String,
    len: u8,
    #[overlay(len = len)]
    data: Vec<u8>,
}

#[derive(Overlay, Debug, PartialEq, Clone)]
#[overlay(endian = big)]
struct Table {
    count: u64,
    #[overlay(count = count)]
    entries: Vec<Entry>,
    #[overlay(count_prefix = u8)]
    numbers: Vec<u16>,
    #[overlay(count_prefix = u8, codec = Leb128)]
    coded: Vec<u32>,
    #[overlay(count = 2, bits = 4)]
    nibbles: Vec<u8>,
    #[overlay(when = self.remaining() > 0, rest)]
    comment: Option<String>,
}

const TABLE: &str = "0000000000000001 6100 02 0102 01 0003 01 ac02 12 6869";

fn table() -> Table {
    let entries = vec![Entry { name: "a".into(), len: 2, data: vec![1, 2] }];
    Table { count: 1, entries, numbers: vec![3], coded: vec![300], nibbles: vec![1, 2], comment: Some("hi".into()) }
}

#[test]
fn an_owned_value_outlives_its_bytes_and_can_be_edited() {
    assert_round_trip(table(), &hex(TABLE));
    let mut table = Table::decode(&hex(TABLE)).unwrap();
    assert_eq!(table.encode_to_vec().unwrap(), hex(TABLE));
    table.entries.push(Entry { name: "b".into(), len: 0, data: vec![9] });
    assert!(table.encode_to_vec().is_err());
    let expected = hex("0000000000000002 6100 02 0102 6200 01 09 01 0003 01 ac02 12 6869");
    assert_eq!(table.encode_filled_to_vec().unwrap(), expected);
}

#[test]
fn views_borrow_as_before() {
    let (bytes, before) = (hex(TABLE), ALLOCATIONS.get());
    let view = Table::view(&bytes).unwrap();
    let entry = view.entries().iter().next().unwrap();
    let (name, data, comment): (&str, &[u8], Option<&str>) = (entry.name(), entry.data(), view.comment());
    assert_eq!((name, data, comment, view.numbers().get(0)), ("a", &[1, 2][..], Some("hi"), Some(3)));
    assert_eq!(ALLOCATIONS.get(), before);
}

#[test]
fn a_count_that_the_input_cannot_hold_allocates_nothing() {
    let (bytes, before) = (hex("0000000100000000 0000"), ALLOCATIONS.get());
    assert!(Table::decode(&bytes).is_err());
    assert_eq!(ALLOCATIONS.get(), before);
}

#[derive(Overlay, Debug, PartialEq, Clone)]
#[overlay(endian = big)]
struct Link {
    value: u8,
    more: bool,
    #[overlay(when = more)]
    next: Option<Box<Link>>,
}

#[derive(Overlay, Debug, PartialEq, Clone)]
#[overlay(tagged, endian = big)]
enum Operation {
    #[overlay(tag = 0)]
    Number(u8),
    #[overlay(tag = 1)]
    Negate(Box<Term>),
    #[overlay(tag = 2)]
    Add { left: Box<Term>, right: Box<Term> },
    #[overlay(tag = 3)]
    Sum {
        #[overlay(count_prefix = u8)]
        terms: Vec<Term>,
    },
    #[overlay(other)]
    Other(Vec<u8>),
}

#[derive(Overlay, Debug, PartialEq, Clone)]
#[overlay(endian = big)]
struct Term {
    code: u8,
    #[overlay(tag = code, len_prefix = u8)]
    operation: Operation,
}

fn links(count: usize) -> Link {
    let last = Link { value: 7, more: false, next: None };
    (1..count).fold(last, |next, _| Link { value: 1, more: true, next: Some(Box::new(next)) })
}

#[test]
fn a_record_may_hold_itself_through_a_box() {
    let bytes = hex("0101 0101 0700");
    assert_round_trip(links(3), &bytes);
    assert_eq!(Link::view(&bytes).unwrap().next().unwrap().next().unwrap().value(), 7);

    let term = |operation| Box::new(Term { code: 9, operation });
    let left = term(Operation::Negate(term(Operation::Number(5))));
    let right = term(Operation::Sum { terms: vec![*term(Operation::Other(vec![8]))] });
    let bytes = filled(*term(Operation::Add { left, right }));
    assert_eq!(bytes, hex("020b 0103 000105 0304 01 090108"));
    assert_eq!(Term::decode(&bytes).unwrap().encode_to_vec().unwrap(), bytes);
}

#[test]
fn a_box_counts_towards_the_depth() {
    assert_eq!(Link::view(&[1; 100_000]).map(drop).unwrap_err().kind(), ErrorKind::TooDeep);
    assert!(unfillable(links(200)).contains("Link.next"));
}

#[test]
fn a_parameter_may_be_in_a_vec_or_a_box() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Bag<T, U> {
        #[overlay(count_prefix = u8)]
        all: Vec<T>,
        more: bool,
        #[overlay(when = more)]
        last: Option<Box<U>>,
    }
    assert_round_trip(Bag { all: vec![1_u16], more: true, last: Some(Box::new(links(1))) }, &hex("01 0001 01 0700"));
    assert_round_trip(Bag::<_, u8> { all: vec![links(1)], more: false, last: None }, &hex("01 0700 00"));
}
