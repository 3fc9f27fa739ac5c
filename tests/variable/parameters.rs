//! Variable records and tagged unions with type and const parameters.

use std::ffi::CStr;

use layout_core::{BigEndian, IntegerField, List, LittleEndian, Ordered, Overlay, TaggedField, VariableField};

use crate::support::{hash_of, hex, refusal};

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = generic)]
struct Counted<'a, L> {
    len: L,
    #[overlay(len = len)]
    data: &'a [u8],
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
struct Envelope<T> {
    len: u8,
    #[overlay(len = len)]
    body: T,
    sum: u8,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
struct Pair<A, B> {
    #[overlay(variable)]
    first: A,
    second: B,
}

#[test]
fn a_length_may_be_of_any_integer() {
    fn data<L: IntegerField>(bytes: &[u8]) -> &[u8] {
        Ordered::<Counted<'_, L>, LittleEndian>::view(bytes).unwrap().data()
    }
    let bytes = hex("02 00 AA BB CC");
    assert_eq!((data::<u8>(&bytes), data::<u16>(&bytes)), (&[0, 0xAA][..], &[0xAA, 0xBB][..]));
    assert_eq!(
        refusal(Ordered::<Counted<'_, u16>, BigEndian>::view(&bytes)),
        "Counted.data needs 512 bytes at offset 2, but 3 remain"
    );
}

#[test]
fn a_parameter_with_a_length_may_be_variable() {
    let mut bytes = hex("04 0001 AA EE 09");
    let envelope = Envelope::<Counted<'_, u16>>::view(&bytes).unwrap();
    assert_eq!((envelope.body().data(), envelope.sum(), envelope.len()), (&[0xAA][..], 9, 4));
    assert_eq!(format!("{envelope:?}"), "Envelope { len: 4, body: Counted { len: 1, data: [170] }, sum: 9 }");
    assert_eq!(Envelope::<&[u8]>::view(&bytes).unwrap().body(), [0, 1, 0xAA, 0xEE]);
    assert_eq!(Envelope::<List<'_, u16>>::view(&bytes).unwrap().body().get(1), Some(0xAAEE));
    assert_eq!(Envelope::<u16>::decode(&bytes), Ok(Envelope { len: 4, body: 1, sum: 9 }));
    Envelope::<u16>::view_mut(&mut bytes).unwrap().body_mut().set(0x0203);
    assert_eq!(bytes, hex("04 0203 AA EE 09"));
}

#[test]
fn variable_instances_nest_and_encode() {
    fn size<A: VariableField>(bytes: &[u8]) -> usize {
        Pair::<A, u16>::view(bytes).unwrap().len()
    }
    let value = Pair { first: Pair { first: c"ab", second: [1u8, 2] }, second: 0x0304u16 };
    let mut buffer = [0xEE; 8];
    assert_eq!(value.encode(&mut buffer), Ok(7));
    assert_eq!(buffer[..], hex("616200 0102 0304 EE"));
    assert_eq!(Pair::<Pair<&CStr, [u8; 2]>, u16>::decode(&buffer), Ok(value));
    assert_eq!((size::<&CStr>(&buffer), size::<u32>(&buffer)), (5, 6));
    let (one, other) = (Pair::<&CStr, u8>::view(&buffer).unwrap(), Pair::<&CStr, u8>::view(b"ab\0\x01").unwrap());
    assert_eq!((one, hash_of(one)), (other, hash_of(other)));
}

#[test]
fn lists_options_and_expressions_read_parameters() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Batch<'a, T, const UNIT: usize> {
        n: u8,
        head: [u8; UNIT],
        #[overlay(count = n)]
        items: List<'a, T>,
        #[overlay(when = n > 1)]
        total: Option<T>,
        #[overlay(len = n * UNIT)]
        tail: &'a [u8],
    }
    let bytes = hex("02 AA 0001 0002 0003 BB CC EE");
    let batch = Batch::<u16, 1>::view(&bytes).unwrap();
    assert_eq!(
        (batch.head(), batch.items().get(1), batch.total(), batch.tail()),
        (&[0xAA], Some(2), Some(3), &[0xBB, 0xCC][..])
    );
    let mut buffer = [0; 10];
    assert_eq!(Batch::<u16, 1>::decode(&bytes).unwrap().encode(&mut buffer), Ok(10));
    assert_eq!(buffer, bytes[..10]);

    let bytes = hex("01 02 6162");
    let batch = Batch::<Counted<'_, u8>, 0>::view(&bytes).unwrap();
    assert_eq!(batch.items().get(0).unwrap().data(), b"ab");
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(tagged, endian = big)]
enum Reply<T, const N: usize> {
    #[overlay(tag = 0)]
    Value(T),
    #[overlay(tag = 1)]
    Failure([u8; N]),
    #[overlay(tag = 2)]
    Both { value: T, code: u8 },
}

#[test]
fn a_tagged_union_takes_parameters() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Answer<T> {
        kind: u8,
        #[overlay(tag = kind)]
        reply: Reply<T, 4>,
        end: u8,
    }
    assert_eq!((size_of::<AnswerView<u8>>(), size_of::<AnswerView<u64>>()), (6, 11));
    let mut answer = AnswerView::<u16>::new().with_end(9);
    answer.set_reply(Reply::Both { value: 0x0102, code: 3 }).unwrap();
    assert_eq!(answer.as_bytes(), hex("02 01020300 09"));
    assert!(matches!(answer.reply(), ReplyRef::Both(both) if (both.value(), both.code()) == (0x0102, 3)));
    assert_eq!(
        Answer::<u16>::decode(&hex("00 0102EEEE 09")),
        Ok(Answer { kind: 0, reply: Reply::Value(0x0102), end: 9 })
    );
}

#[test]
fn a_parameter_may_be_a_tagged_union() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Tlv<B> {
        kind: u8,
        len: u8,
        #[overlay(tag = kind, len = len)]
        body: B,
    }
    fn size<B: TaggedField>(bytes: &[u8]) -> usize {
        Tlv::<B>::split(bytes).unwrap().0.as_bytes().len()
    }
    let bytes = hex("01 02 AABB EE");
    assert_eq!(Tlv::<Reply<u8, 2>>::view(&bytes).unwrap().body(), ReplyRef::Failure(&[0xAA, 0xBB]));
    assert_eq!(Tlv::<Reply<u8, 3>>::view(&bytes).unwrap().body(), ReplyRef::Unknown { tag: 1, bytes: &[0xAA, 0xBB] });
    assert_eq!(size::<Reply<u8, 2>>(&bytes), 4);
}

#[test]
fn a_record_with_parameters_may_hold_itself() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Tree<'a, T> {
        value: T,
        n: u8,
        #[overlay(count = n)]
        children: List<'a, Tree<'a, T>>,
    }
    let bytes = hex("0001 02 0002 00 0003 01 0004 00");
    let tree = Tree::<u16>::view(&bytes).unwrap();
    assert_eq!(tree.children().get(1).unwrap().children().get(0).unwrap().value(), 4);
}

#[test]
fn an_instance_whose_argument_borrows_is_a_field() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Vector<'a, T> {
        n: u8,
        #[overlay(count = n)]
        items: List<'a, T>,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Names<'a> {
        names: Vector<'a, Counted<'a, u8>>,
    }
    let bytes = b"\x02\x01a\x02bc";
    assert_eq!(Names::view(&bytes.clone()).unwrap().names().items().get(1).unwrap().data(), b"bc");
    let mut buffer = [0; 6];
    assert_eq!(Names::decode(bytes).unwrap().encode(&mut buffer), Ok(6));
    assert_eq!(&buffer, bytes);
}

#[test]
fn an_expression_reads_a_field_of_a_nested_instance() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Head<L> {
        #[overlay(require = kind < 9)]
        kind: u8,
        id: L,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Frame<'a, L> {
        #[overlay(require = head.kind != 8)]
        head: Head<L>,
        #[overlay(len = head.kind)]
        data: &'a [u8],
    }
    assert_eq!(Frame::<u16>::view(b"\x01idab").unwrap().data(), b"a");
    assert_eq!(Frame::<u8>::decode(b"\x01idab").unwrap().data, b"d");
}

#[test]
fn an_instance_may_be_a_field_and_an_element_at_once() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Several<'a, L: IntegerField> {
        first: Counted<'a, L>,
        #[overlay(rest)]
        others: List<'a, Counted<'a, L>>,
    }
    let bytes = *b"\x01a\x02bc";
    assert_eq!(Several::<u8>::view(&bytes).unwrap().others().get(0).unwrap().data(), b"bc");
    assert_eq!(Several::<u8>::decode(&bytes).unwrap().encoded_len(), Ok(5));
}
