//! `given` and `args`.

use layout_core::codec::Leb128;
use layout_core::{BigEndian, List, LittleEndian, Overlay};

use crate::support::{assert_round_trip, hex, refusal, unencodable};

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big, given = [qos: u8])]
struct Publish<'a> {
    #[overlay(len_prefix = u16)]
    topic: &'a str,
    #[overlay(when = qos > 0)]
    id: Option<u16>,
    #[overlay(rest)]
    data: &'a [u8],
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(tagged, endian = big, given = [qos: u8])]
enum Body<'a> {
    #[overlay(tag = 3, args = [qos])]
    Publish(Publish<'a>),
    #[overlay(tag = 4)]
    Ack {
        #[overlay(len = qos)]
        id: &'a [u8],
    },
    #[overlay(other)]
    Other(&'a [u8]),
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Packet<'a> {
    #[overlay(bits = 4)]
    kind: u8,
    #[overlay(bits = 4)]
    qos: u8,
    #[overlay(tag = kind, len_prefix = Leb128, args = [qos])]
    body: Body<'a>,
}

#[test]
fn values_pass_through_a_union() {
    let publish = Publish { topic: "a", id: Some(7), data: b"!" };
    let mut bytes = hex("31 06 0001 61 0007 21");
    assert_round_trip(Packet { kind: 3, qos: 1, body: Body::Publish(publish.clone()) }, &bytes);
    assert_round_trip(Packet { kind: 4, qos: 2, body: Body::Ack { id: b"ab" } }, b"\x42\x02ab");
    assert_eq!(
        format!("{:?}", Packet::view(&bytes).unwrap()),
        r#"Packet { kind: 3, qos: 1, body: Publish(Publish { topic: "a", id: Some(7), data: [33] }) }"#
    );
    assert_eq!(
        unencodable(Packet { kind: 3, qos: 0, body: Body::Publish(publish) }),
        "Publish.id is `Some`, but its `when` does not hold"
    );
    Packet::view_mut(&mut bytes).unwrap().set_body(Body::Ack { id: b"z" }).unwrap();
    assert_eq!(bytes, hex("41 06 7A0000000000"));
}

#[test]
fn a_record_is_given_its_values_on_its_own() {
    let mut bytes = hex("0001 61 0007");
    assert_eq!(
        (Publish::given(1).view(&bytes).unwrap().id(), Publish::given(0).view(&bytes).unwrap().data()),
        (Some(7), &[0, 7][..])
    );
    Publish::given(2).view_mut(&mut bytes).unwrap().id_mut().unwrap().set(9);
    let (publish, mut buffer) = (Publish::given(1).decode(&bytes).unwrap(), [0; 5]);
    assert_eq!(
        (Publish::given(1).encoded_len(&publish), Publish::given(1).encode(&publish, &mut buffer)),
        (Ok(5), Ok(5))
    );
    assert_eq!(buffer, [0, 1, 0x61, 0, 9]);
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
enum Unit {
    Bytes = 1,
    Words = 2,
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = generic, given = [width: u8, unit: Unit])]
struct Row<'a> {
    #[overlay(count = width)]
    cells: List<'a, u16>,
    #[overlay(when = unit == Unit::Words)]
    sum: Option<u8>,
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = little)]
struct Table<'a> {
    pairs: u8,
    unit: Unit,
    #[overlay(rest, args = [width = pairs * 2, unit])]
    rows: List<'a, Row<'a>>,
}

#[test]
fn every_element_gets_them() {
    let bytes = hex("01 02 0100 0200 03 0400 0500 09");
    let rows = [Row { cells: List::new(&[1, 2]), sum: Some(3) }, Row { cells: List::new(&[4, 5]), sum: Some(9) }];
    assert_eq!(Table::view(&bytes).unwrap().rows().get(1).unwrap().cells().get(1), Some(5));
    assert_round_trip(Table { pairs: 1, unit: Unit::Words, rows: List::new(&rows) }, &bytes);
    assert_eq!(refusal(Table::view(&[128, 1])), "Table.rows has an expression that overflows");
    assert_eq!(refusal(Table::view(&[1, 3])), "Table.rows has no variant for 3");
    assert_eq!(refusal(Table::view(&[0, 1, 0])), "Table.rows repeats something that has no size");

    let given = Row::given(1, Unit::Bytes);
    assert_eq!(given.ordered::<BigEndian>().split(&bytes).unwrap().0.cells().get(0), Some(0x0102));
    assert_eq!(given.ordered::<LittleEndian>().iter(&bytes).count(), 6);
}

#[test]
fn a_value_may_be_of_any_copy_type_and_a_record_may_pass_it_to_itself() {
    #[derive(Clone, Copy)]
    struct Rules {
        mark: [u8; 2],
        key_len: usize,
    }
    #[derive(Overlay)]
    #[overlay(endian = big, given = [rules: Rules, depth: u8])]
    struct Node<'a> {
        #[overlay(len = rules.key_len, require = key != rules.mark.as_slice() && depth < 3)]
        key: &'a [u8],
        #[overlay(count_prefix = u8, args = [rules, depth = depth + 1])]
        children: List<'a, Node<'a>>,
    }
    let node = Node::given(Rules { mark: *b"no", key_len: 2 }, 0);
    assert_eq!(node.view(b"aa\x01bb\x01cc\0").unwrap().children().get(0).unwrap().key(), b"bb");
    assert!(node.view(b"aa\x01no\0").is_err() && node.view(b"aa\x01bb\x01cc\x01dd\0").is_err());
    assert!(refusal(node.decode(b"aa\x01bb\0")).contains("values that a `List` cannot keep"));
}
