//! Tags that are expressions, bytes or text.

use layout_core::codec::Leb128;
use layout_core::{FixedStr, Overlay};

use crate::support::{assert_round_trip, refusal, unencodable};

#[test]
fn any_expression_selects() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(tagged, endian = little)]
    enum Value<'a> {
        #[overlay(tag = 0)]
        Varint {
            #[overlay(codec = Leb128)]
            value: u64,
        },
        #[overlay(tag = 2)]
        Bytes {
            #[overlay(len_prefix = Leb128)]
            data: &'a [u8],
        },
        #[overlay(tag = 5)]
        Fixed(u32),
    }
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = little)]
    struct Field<'a> {
        #[overlay(codec = Leb128)]
        key: u32,
        #[overlay(tag = key & 7, shrink)]
        value: Value<'a>,
    }
    // The examples of Protocol Buffers' encoding guide.
    assert_round_trip(Field { key: 8, value: Value::Varint { value: 150 } }, b"\x08\x96\x01");
    assert_round_trip(Field { key: 0x12, value: Value::Bytes { data: b"testing" } }, b"\x12\x07testing");
    assert_eq!(Field::view(b"\x0D\x01\0\0\0").unwrap().value(), ValueRef::Fixed(1));
    assert_eq!(refusal(Field::view(b"\x0B")), "Field.value has no variant for the tag 3");
    assert_eq!(
        unencodable(Field { key: 8, value: Value::Fixed(1) }),
        "Field.value holds a variant that the tag 0 does not select"
    );
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(tagged, endian = big)]
enum Custom {
    #[overlay(tag = "name" | "")]
    Name(u8),
    #[overlay(tag = "a name of more than sixteen bytes")]
    Long(u16),
    #[overlay(tag = b"\0name")]
    Odd,
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Section<'a> {
    #[overlay(len_prefix = u8)]
    name: &'a str,
    #[overlay(tag = name)]
    body: Custom,
}

#[test]
fn text_of_any_length_selects() {
    let long = "a name of more than sixteen bytes";
    for (name, body, bytes) in [
        ("name", Custom::Name(1), [1, 0]),
        ("", Custom::Name(1), [1, 0]),
        (long, Custom::Long(1), [0, 1]),
        ("\0name", Custom::Odd, [0, 0]),
    ] {
        assert_round_trip(Section { name, body }, &[&[name.len() as u8], name.as_bytes(), &bytes].concat());
    }
    for name in ["nam", "\0", "\0\0name", "a name of more than sixteen bytez"] {
        let bytes = [&[name.len() as u8], name.as_bytes(), &[0, 0]].concat();
        assert!(matches!(Section::view(&bytes).unwrap().body(), CustomRef::Unknown { .. }), "{name:?}");
    }
    assert_eq!(refusal(Section::decode(b"\x03n\na..")), r#"Section.body has no variant for the tag b"n\na""#);
}

#[test]
fn so_do_long_arrays_and_fixed_text() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(tagged, endian = big)]
    enum Body {
        #[overlay(tag = b"0123456789abcdef" | "id")]
        Known(u8),
        #[overlay(other)]
        Other,
    }
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Both {
        uuid: [u8; 16],
        name: FixedStr<4>,
        #[overlay(tag = uuid)]
        first: Body,
        #[overlay(tag = name, len = 1, exact)]
        second: Body,
    }
    let both = Both::view(b"0123456789abcdefid\0\0\x01\x02").unwrap();
    assert_eq!((both.first(), both.second()), (BodyRef::Known(1), BodyRef::Known(2)));
    assert_eq!(Both::view(b"0123456789abcdeFid\0\0\x01\x02").unwrap().first(), BodyRef::Other);
    assert_eq!(
        refusal(Both::view(b"0123456789abcdefix\0\0\x01\x02")),
        "Both.second must use all of its 1 byte, but uses 0"
    );
}
