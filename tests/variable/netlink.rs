//! Netlink attributes: padded to 4, nested, and without the last one's padding.

use std::ffi::CStr;

use layout_core::{ErrorKind, List, MAX_DEPTH, Overlay};

use crate::support::{hex, refusal};

/// `struct nlattr`, with the types of `linux/if_link.h`.
#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = little, align = 4)]
pub struct Attribute<'a> {
    pub len: u16,
    #[overlay(bits = 14)]
    pub kind: u16,
    #[overlay(bits = 2)]
    pub flags: u8,
    #[overlay(tag = kind, len = len - 4)]
    pub value: Value<'a>,
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(tagged, endian = little)]
pub enum Value<'a> {
    #[overlay(tag = 3)]
    Name(&'a CStr),
    #[overlay(tag = 4)]
    Mtu(u32),
    #[overlay(tag = 18)]
    LinkInfo(List<'a, Attribute<'a>>),
    #[overlay(other)]
    Other(&'a [u8]),
}

/// A name, a nest whose length leaves out its last padding, and an MTU.
pub const ATTRIBUTES: &str = "0700 0300 6C6F00 00  0D00 1280 0900 0100 7665746800 000000  0800 0400 00000100";

#[test]
fn attributes_are_padded_and_nested() {
    let bytes = hex(ATTRIBUTES);
    let all: Vec<_> = Attribute::iter(&bytes).map(Result::unwrap).collect();
    assert_eq!((all.len(), all[0].value(), all[2].value()), (3, ValueRef::Name(c"lo"), ValueRef::Mtu(65536)));
    let ValueRef::LinkInfo(nested) = all[1].value() else { panic!("the type is 18") };
    assert_eq!(nested.iter().map(|inner| inner.value()).collect::<Vec<_>>(), [ValueRef::Other(b"veth\0")]);
    assert_eq!(Attribute::view(&bytes[..7]).unwrap(), all[0], "the last padding may be missing");
}

#[test]
fn a_nest_may_count_its_last_padding_or_not() {
    let inner = [Attribute { len: 9, kind: 1, flags: 0, value: Value::Other(b"veth\0") }];
    let nest = |len| Attribute { len, kind: 18, flags: 2, value: Value::LinkInfo(List::new(&inner)) };
    for (len, bytes) in [(13, "0D00 1280 0900 0100 7665746800 000000"), (16, "1000 1280 0900 0100 7665746800 000000")] {
        let mut buffer = [0xEE; 16];
        assert_eq!(nest(len).encode(&mut buffer), Ok(16));
        assert_eq!(buffer[..], hex(bytes));
        assert_eq!(Attribute::decode(&buffer), Ok(nest(len)));
    }
    assert_eq!(refusal(nest(17).encoded_len()), "Attribute.value has room for 13 bytes, but its data has 12");
}

/// `depth` nests around one empty attribute.
fn nests(depth: usize) -> Vec<u8> {
    let headers = (0..=depth).rev().map(|level| [(4 + 4 * level) as u16, if level == 0 { 0 } else { 18 }]);
    headers.flatten().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn nesting_has_a_limit() {
    let (deepest, mut buffer) = (nests(MAX_DEPTH), [0; 200]);
    assert_eq!(format!("{:?}", Attribute::view(&deepest).unwrap()).matches("LinkInfo").count(), MAX_DEPTH);
    let owned = [Attribute::decode(&deepest).unwrap()];
    let len = owned[0].encode(&mut buffer).unwrap();
    assert_eq!(buffer[..len], deepest);

    for depth in [MAX_DEPTH + 1, 16_000] {
        assert_eq!(refusal(Attribute::view(&nests(depth))), "Attribute.value nests lists more than 32 deep");
    }
    let deeper = Attribute { len: len as u16 + 4, kind: 18, flags: 0, value: Value::LinkInfo(List::new(&owned)) };
    assert_eq!(deeper.encoded_len().unwrap_err().kind(), ErrorKind::TooDeep);
}
