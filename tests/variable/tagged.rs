//! Tagged unions.

use layout_core::{ErrorKind, Overlay};

use crate::support::{hash_of, hex, refusal};

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Echo {
    #[overlay(require = id != 0)]
    pub id: u16,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(tagged, endian = big)]
pub enum Body {
    #[overlay(tag = 0)]
    Empty,
    #[overlay(tag = 1 | 2)]
    Echo(Echo),
    #[overlay(tag = 3..5)]
    Code(u32),
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big, size = 5)]
pub struct TagFirst {
    pub kind: u8,
    #[overlay(tag = kind)]
    pub body: Body,
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big, size = 5)]
pub struct TagLast {
    #[overlay(tag = kind)]
    pub body: Body,
    pub kind: u8,
}

#[test]
fn a10_the_tag_may_come_first_or_last() {
    let (first, last) = (hex("02 1234 EEEE"), hex("01020304 04"));
    assert!(matches!(TagFirst::view(&first).unwrap().body(), BodyRef::Echo(echo) if echo.id() == 0x1234));
    assert_eq!(TagLast::view(&last).unwrap().body(), BodyRef::Code(0x0102_0304));
    assert_eq!(TagLast::decode(&last), Ok(TagLast { body: Body::Code(0x0102_0304), kind: 4 }));
    let mut buffer = [0xFF; 5];
    TagFirst::decode(&first).unwrap().encode(&mut buffer).unwrap();
    assert_eq!(buffer[..], hex("02 1234 0000"));
    assert_eq!(
        refusal(TagLast { body: Body::Empty, kind: 1 }.encode(&mut buffer)),
        "TagLast.body holds a variant that the tag 1 does not select"
    );
}

#[test]
fn a10_an_unknown_tag_keeps_its_bytes() {
    let bytes = hex("05 01020304");
    let message = TagFirst::view(&bytes).unwrap();
    assert_eq!(message.body(), BodyRef::Unknown { tag: 5, bytes: &[1, 2, 3, 4] });
    assert_eq!(format!("{message:?}"), "TagFirst { kind: 5, body: Unknown { tag: 5, bytes: [1, 2, 3, 4] } }");
    assert_eq!(refusal(TagFirst::decode(&bytes)), "TagFirst.body has no variant for the tag 5");
}

#[test]
fn a10_a_union_inside_a_union() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    union Plain {
        number: u16,
        bytes: [u8; 2],
    }
    #[derive(Overlay)]
    #[overlay(tagged, endian = big)]
    enum Outer {
        #[overlay(tag = -1)]
        Nested(TagFirst),
        #[overlay(tag = 1..)]
        Plain(Plain),
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Message {
        kind: i8,
        #[overlay(tag = kind)]
        outer: Outer,
    }
    let (nested, plain) = (hex("FF 03 00000009"), hex("7F 0102 000000"));
    assert!(
        matches!(Message::view(&nested).unwrap().outer(), OuterRef::Nested(inner) if inner.body() == BodyRef::Code(9))
    );
    assert!(matches!(Message::view(&plain).unwrap().outer(), OuterRef::Plain(plain) if plain.number() == 0x0102));
    assert_eq!(
        format!("{:?}", Message::view(&nested).unwrap()),
        "Message { kind: -1, outer: Nested(TagFirst { kind: 3, body: Code(9) }) }"
    );
}

#[test]
fn only_the_selected_variant_is_checked_and_compared() {
    assert_eq!(TagFirst::view(&hex("01 0000 0000")).unwrap_err().kind(), ErrorKind::Requirement);
    assert!(TagFirst::view(&hex("03 0000 0000")).is_ok());
    let [a, b, c] = [[1, 0, 7, 0, 0], [1, 0, 7, 9, 9], [1, 0, 8, 0, 0]].map(TagFirstView::from_bytes);
    assert!(a == b && a != c && hash_of(a) == hash_of(b));
    assert_ne!(a.with_kind(3), b.with_kind(3));
}

#[test]
fn setting_a_variant_zeroes_the_rest_and_keeps_a_tag_that_fits() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Lifted {
        first: u8,
        #[overlay(flatten)]
        message: TagLast,
    }
    let mut message = LiftedView::from_bytes([0xEE, 0xFF, 0xFF, 0xFF, 0xFF, 2]);
    message.set_body(Body::Echo(Echo { id: 7 })).unwrap();
    assert_eq!(message.as_bytes(), hex("EE 0007 0000 02"));
    message.set_body(Body::Code(8)).unwrap();
    assert_eq!(message.as_bytes(), hex("EE 00000008 03"));
    let BodyMut::Code(mut code) = message.body_mut() else { panic!("the tag is 3") };
    code.set(9);
    assert!(message.set_body(Body::Echo(Echo { id: 0 })).is_err());
    assert_eq!(message.as_bytes(), hex("EE 00000009 03"));
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Sized {
    pub kind: u8,
    pub len: u8,
    #[overlay(tag = kind, len = len)]
    pub body: Body,
    #[overlay(when = kind == 0)]
    pub extra: Option<u8>,
}

#[test]
fn a_variant_that_does_not_fit_is_unknown() {
    let mut bytes = hex("01 02 0007");
    let mut message = Sized::view_mut(&mut bytes).unwrap();
    assert_eq!(refusal(message.set_body(Body::Code(1))), "Sized.body has room for 2 bytes, but its data has 4");
    assert_eq!(
        refusal(message.set_body(Body::Empty)),
        "Sized.body needs the tag 0, which would change the length of a field"
    );
    assert_eq!(message.as_bytes(), hex("01 02 0007"));
    message.set_kind(3);
    assert_eq!(message.body(), BodyRef::Unknown { tag: 3, bytes: &[0, 7] });
    assert_eq!(Sized::view(&bytes).unwrap().body(), BodyRef::Unknown { tag: 3, bytes: &[0, 7] });
    assert_eq!(refusal(Sized::decode(&bytes)), "Body.Code needs 4 bytes at offset 0, but 2 remain");
}

#[test]
fn a_tag_that_is_set_in_a_child_selects_its_variant_through_the_parent() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Parent {
        #[overlay(variable)]
        child: Sized,
    }
    let mut bytes = hex("01 04 00070008");
    let mut parent = Parent::view_mut(&mut bytes).unwrap();
    assert!(matches!(parent.child().body(), BodyRef::Echo(echo) if echo.id() == 7));
    parent.child_mut().set_kind(3);
    assert_eq!(parent.child().body(), BodyRef::Code(0x0007_0008));
    assert_eq!(parent.to_ref().child().body(), BodyRef::Code(0x0007_0008));
}

#[test]
fn a_shrunk_union_is_as_large_as_its_variant() {
    #[derive(Overlay, Debug)]
    #[overlay(endian = big)]
    struct Shrunk {
        kind: u8,
        #[overlay(tag = kind, shrink)]
        body: Body,
    }
    let mut bytes = hex("00 01 0007 03 00000001");
    assert_eq!(Shrunk::iter(&bytes).map(|record| record.unwrap().len()).collect::<Vec<_>>(), [1, 3, 5]);
    assert_eq!(refusal(Shrunk::view(&[9])), "Shrunk.body has no variant for the tag 9");
    assert_eq!(refusal(Shrunk::view(&[3, 0])), "Shrunk.body needs 4 bytes at offset 1, but 1 remains");
    assert_eq!(
        refusal(Shrunk::view_mut(&mut bytes[1..]).unwrap().set_body(Body::Empty)),
        "Shrunk.body has room for 2 bytes, but its data has 0"
    );
}

#[test]
fn tags_may_be_enums_consts_and_nested_fields() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(bits = 4)]
    enum Kind {
        Ping,
        Pong,
        #[overlay(other)]
        Other(u8),
    }
    const SPARE: u8 = 9;
    #[derive(Overlay, Debug)]
    #[overlay(word = u8)]
    struct Head {
        #[overlay(bits = 4)]
        flags: u8,
        kind: Kind,
    }
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(tagged, endian = little)]
    enum Payload {
        #[overlay(tag = Kind::Pong | SPARE)]
        Answer(u16),
        #[overlay(other)]
        Unknown([u8; 2]),
    }
    #[derive(Overlay, Debug)]
    #[overlay(endian = big)]
    struct Message {
        #[overlay(flatten)]
        head: Head,
        #[overlay(tag = head.kind, when = head.flags != 0)]
        payload: Option<Payload>,
    }
    assert_eq!(Message::view(&[0x91, 1, 2]).unwrap().payload(), Some(PayloadRef::Answer(0x0201)));
    assert_eq!(Message::decode(&[0x71, 1, 2]).unwrap().payload, Some(Payload::Unknown([1, 2])));
    let mut bytes = [0x73, 0, 0];
    let mut message = Message::view_mut(&mut bytes).unwrap();
    message.set_payload(Payload::Answer(5)).unwrap();
    assert_eq!(message.set_payload(Payload::Unknown([0; 2])).unwrap_err().kind(), ErrorKind::Mismatch);
    assert_eq!(bytes, [0x13, 5, 0]);
    assert_eq!(
        refusal(Message::view_mut(&mut [0x10]).unwrap().set_payload(Payload::Answer(5))),
        "Message.payload is `Some`, but its `when` does not hold"
    );
}

#[test]
fn one_union_may_be_both_a_fixed_and_a_variable_field() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Twice {
        kind: u8,
        #[overlay(tag = kind)]
        fixed: Body,
        #[overlay(tag = kind, shrink)]
        shrunk: Body,
    }
    let echo = |id| Body::Echo(Echo { id });
    assert_eq!(Twice::decode(&hex("01 0007 0000 0008")), Ok(Twice { kind: 1, fixed: echo(7), shrunk: echo(8) }));
    let moved = Twice::view_mut(&mut hex("01 0007 0000 0008")).unwrap().set_fixed(Body::Empty);
    assert_eq!(refusal(moved), "Twice.fixed needs the tag 0, which would change the length of a field");
}

#[test]
fn a_variant_that_shrinks_needs_room_for_its_padding() {
    #[derive(Overlay)]
    #[overlay(endian = big, align = 4)]
    struct Padded<'a> {
        n: u8,
        #[overlay(len = n)]
        data: &'a [u8],
    }
    #[derive(Overlay)]
    #[overlay(tagged, endian = big)]
    enum Either<'a> {
        #[overlay(tag = 1)]
        Padded(Padded<'a>),
        #[overlay(tag = 2)]
        Byte(u8),
        #[overlay(tag = 3)]
        Word(u32),
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Outer<'a> {
        kind: u8,
        #[overlay(tag = kind, shrink)]
        body: Either<'a>,
        last: u8,
    }
    let empty = || Either::Padded(Padded { n: 0, data: &[] });
    let mut bytes = hex("02 05 09 00 00 07");
    let result = Outer::view_mut(&mut bytes).unwrap().set_body(empty());
    assert_eq!(refusal(result), "Outer.body has room for 1 byte, but its data has 4");
    assert_eq!(bytes, hex("02 05 09 00 00 07"));

    let mut bytes = hex("03 11223344 07");
    Outer::view_mut(&mut bytes).unwrap().set_body(empty()).unwrap();
    assert_eq!(bytes, hex("01 00000000 07"));
}

#[test]
fn the_layout_tells_whether_an_optional_union_shrinks() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Optional {
        kind: u8,
        #[overlay(when = kind != 9, tag = kind)]
        whole: Option<Body>,
        #[overlay(when = kind != 9, tag = kind, shrink)]
        shrunk: Option<Body>,
    }
    assert_eq!(Optional::LAYOUT.fields.iter().map(|field| field.shrink).collect::<Vec<_>>(), [false, false, true]);
}

#[test]
fn new_has_the_defaults_of_the_variant_that_it_selects() {
    const FIRST: u8 = 1;
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Marked {
        #[overlay(magic = 7)]
        mark: u8,
        #[overlay(default = 9)]
        level: u8,
    }
    #[derive(Overlay)]
    #[overlay(tagged, endian = big)]
    enum Choice {
        #[overlay(tag = 0)]
        Plain(u16),
        #[overlay(tag = FIRST + 1)]
        Marked(Marked),
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Both {
        #[overlay(tag = kind)]
        chosen: Choice,
        #[overlay(default = 2)]
        kind: u8,
        zero: u8,
        #[overlay(tag = zero)]
        plain: Choice,
    }
    assert_eq!(BothView::new().to_bytes(), [7, 9, 2, 0, 0, 0]);
}
