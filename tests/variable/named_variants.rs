//! Variants with named fields.

use layout_core::{BigEndian, List, LittleEndian, Ordered, Overlay, assert_layout};

use crate::support::{hex, refusal};

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(tagged, endian = generic)]
enum Body<'a> {
    #[overlay(tag = 1)]
    Move {
        x: u16,
        #[overlay(require = y <= x)]
        y: u16,
    },
    #[overlay(tag = 2)]
    Say {
        #[overlay(bits = 4)]
        volume: u8,
        #[overlay(bits = 4)]
        n: u8,
        #[overlay(count = n)]
        words: List<'a, u16>,
    },
    #[overlay(tag = 3)]
    Wait {},
    #[overlay(tag = 4)]
    Maybe {
        flag: bool,
        #[overlay(when = flag)]
        value: Option<u8>,
    },
    #[overlay(other)]
    Other {
        #[overlay(rest)]
        data: &'a [u8],
    },
}

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = generic)]
struct Command<'a> {
    kind: u8,
    #[overlay(tag = kind, shrink)]
    body: Body<'a>,
}

type Big<'a> = Ordered<Command<'a>, BigEndian>;
type Little<'a> = Ordered<Command<'a>, LittleEndian>;

assert_layout!(BodyMove, size = 4, { y: 2 });

#[test]
fn a_variant_acts_as_a_record() {
    let mut bytes = hex("01 0201 0001");
    let BodyRef::Move(step) = Big::view(&bytes).unwrap().body() else { panic!() };
    let step: &BodyMoveView<BigEndian> = step;
    assert_eq!((step.x(), step.y()), (0x0201, 1));
    let mut command = Little::view_mut(&mut bytes).unwrap();
    let BodyMut::Move(step) = command.body_mut() else { panic!() };
    step.set_y(0x0203);
    assert_eq!(bytes, hex("01 0201 0302"));
    assert_eq!(refusal(Little::view(&bytes)), "BodyMove.y is 515, which breaks the rule `y <= x`");
}

#[test]
fn its_fields_may_be_variable() {
    let bytes = hex("02 21 0005 0006");
    assert!(
        matches!(Big::view(&bytes).unwrap().body(), BodyRef::Say(say) if (say.volume(), say.words().len()) == (2, 1))
    );
    assert!(matches!(Little::view(&bytes).unwrap().body(), BodyRef::Say(say) if say.words().get(1) == Some(0x0600)));
    assert!(matches!(Big::view(&[4, 1, 9]).unwrap().body(), BodyRef::Maybe(maybe) if maybe.value() == Some(9)));
    assert!(matches!(Big::view(&[9, 1, 9]).unwrap().body(), BodyRef::Other(other) if other.data() == [1, 9]));
}

#[test]
fn the_enum_keeps_its_fields_as_the_owned_form() {
    let cases = [
        (Command { kind: 1, body: Body::Move { x: 0x0102, y: 3 } }, "01 0102 0003"),
        (Command { kind: 2, body: Body::Say { volume: 7, n: 2, words: List::new(&[1, 2]) } }, "02 72 0001 0002"),
        (Command { kind: 3, body: Body::Wait {} }, "03"),
        (Command { kind: 4, body: Body::Maybe { flag: false, value: None } }, "04 00"),
        (Command { kind: 5, body: Body::Other { data: b"ab" } }, "05 6162"),
    ];
    for (command, expected) in cases {
        let (mut buffer, expected) = ([0xEE; 8], hex(expected));
        let len = Big::encode(&command, &mut buffer).unwrap();
        assert_eq!(buffer[..len], expected);
        assert_eq!(Big::decode(&expected).unwrap().body, command.body);
    }
    let wrong = Command { kind: 2, body: Body::Say { volume: 7, n: 3, words: List::new(&[1, 2]) } };
    assert_eq!(
        refusal(Big::encode(&wrong, &mut [0; 16])),
        "BodySay.words has a count of 3, but its data has 2 elements"
    );
}

#[test]
fn a_setter_takes_them_in_a_record_of_fixed_size() {
    #[derive(Overlay)]
    #[overlay(tagged, endian = little)]
    enum Shape {
        #[overlay(tag = 1)]
        Circle { radius: u16 },
        #[overlay(tag = 2)]
        Box {
            width: u8,
            #[overlay(at = 2, endian = big)]
            height: u16,
        },
    }
    #[derive(Overlay)]
    #[overlay(endian = little, size = 5)]
    struct Drawing {
        kind: u8,
        #[overlay(tag = kind)]
        shape: Shape,
    }
    let mut drawing = DrawingView::from_bytes([0xEE; 5]);
    drawing.set_shape(Shape::Box { width: 1, height: 0x0203 }).unwrap();
    assert_eq!(drawing.to_bytes(), [2, 1, 0, 2, 3]);
    drawing.set_shape(Shape::Circle { radius: 0x0405 }).unwrap();
    assert_eq!(drawing.to_bytes(), [1, 5, 4, 0, 0]);
    assert_eq!(format!("{drawing:?}"), "Drawing { kind: 1, shape: Circle(ShapeCircle { radius: 1029 }) }");
}

#[test]
fn self_is_the_variants_record() {
    #[derive(Overlay)]
    #[overlay(tagged, endian = big)]
    enum Body<'a> {
        #[overlay(tag = 1, view = Own)]
        Ref {
            size: u8,
            #[overlay(len = size - Self::SIZE)]
            data: &'a [u8],
        },
        #[overlay(tag = 2)]
        Large(u32),
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Frame<'a> {
        kind: u8,
        #[overlay(tag = kind, shrink)]
        body: Body<'a>,
    }
    assert!(matches!(Frame::view(b"\x01\x03abc").unwrap().body(), BodyRef::Ref(own) if OwnRef::data(&own) == b"ab"));
}
