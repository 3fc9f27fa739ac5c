//! Fingerprints are stored in users' files, so the values here can never change.

use layout_core::{BigEndian, FixedStr, LittleEndian, Ordered, Overlay};

#[derive(Overlay)]
#[overlay(bits = 2)]
enum Step {
    Back = -1,
    Stay,
}

#[derive(Overlay)]
#[overlay(word = u8, bit_order = msb0)]
struct Flags {
    on: bool,
    step: Step,
    #[overlay(bits = [6..8, 3])]
    split: u8,
}

#[derive(Overlay)]
#[overlay(tagged, endian = generic)]
enum Body {
    #[overlay(tag = 1..=2)]
    Number(f32),
    #[overlay(other)]
    Nothing,
}

#[derive(Overlay)]
#[overlay(endian = generic)]
struct Sample {
    flags: Flags,
    _spare: u8,
    values: [i16; 2],
    name: FixedStr<3>,
    kind: u8,
    #[overlay(tag = kind)]
    body: Body,
}

/// `Sample` in the encoding that `Layout::fingerprint` documents, written out part by part.
fn documented_encoding(order: u8) -> Vec<u8> {
    let number = |value: u64| value.to_le_bytes().to_vec();
    let wide = |value: i128| value.to_le_bytes().to_vec();
    let text = |text: &str| [number(text.len() as u64), text.into()].concat();
    let list = |items: &[Vec<u8>]| [number(items.len() as u64), items.concat()].concat();
    let sized = |letter: u8, size: u64| [vec![letter], number(size)].concat();
    let layout = |kind: u8, bits: u64, values: &[Vec<u8>], fields: &[Vec<u8>]| {
        [sized(kind, bits), list(values), list(fields)].concat()
    };
    let described = |layout: Vec<u8>| [vec![b'd'], layout].concat();
    let field =
        |name: &str, place: [u64; 3], order: u8, pieces: &[Vec<u8>], tag: &str, tags: &[Vec<u8>], ty: Vec<u8>| {
            [text(name), place.map(number).concat(), vec![order], list(pieces), text(tag), list(tags), ty].concat()
        };
    let plain = |name: &str, place: [u64; 3], order: u8, ty: Vec<u8>| field(name, place, order, &[], "", &[], ty);

    let step = layout(b'e', 2, &[[text("Back"), wide(-1)].concat(), [text("Stay"), wide(0)].concat()], &[]);
    let split = field(
        "split",
        [3, 3, 0],
        b'-',
        &[[6, 8].map(number).concat(), [3, 4].map(number).concat()],
        "",
        &[],
        sized(b'u', 8),
    );
    let flags = layout(
        b'w',
        8,
        &[],
        &[plain("on", [0, 1, 0], b'-', vec![b'b']), plain("step", [1, 2, 0], b'-', described(step)), split],
    );
    let variant = field("Number", [0, 32, 0], order, &[], "", &[[1, 2].map(wide).concat()], sized(b'f', 32));
    let body = layout(b'T', 32, &[], &[variant, plain("Nothing", [0, 0, 0], order, vec![b'0'])]);
    let fields = [
        plain("flags", [0, 8, 0], order, described(flags)),
        plain("values", [16, 16, 16], order, [sized(b'a', 2), sized(b'i', 16)].concat()),
        plain("name", [48, 24, 0], order, sized(b's', 3)),
        plain("kind", [72, 8, 0], order, sized(b'u', 8)),
        field("body", [80, 32, 0], order, &[], "kind", &[], described(body)),
    ];
    layout(b'R', 112, &[], &fields)
}

fn fnv1a(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01B3))
}

#[test]
fn values_are_pinned_in_both_byte_orders_and_follow_the_documented_algorithm() {
    assert_eq!(fnv1a(b"foobar"), 0x8594_4171_F739_67E8, "the test vector of FNV-1a");
    let found =
        [Ordered::<Sample, BigEndian>::FINGERPRINT, Ordered::<Sample, LittleEndian>::FINGERPRINT, Sample::FINGERPRINT];
    assert_eq!(found, b"BL-".map(|order| fnv1a(&documented_encoding(order))));
    assert_eq!(found, [1_511_417_207_059_266_603, 978_543_595_314_650_185, 16_710_578_056_638_273_100]);
}

macro_rules! fingerprint {
    ($order:ident $name:ident { $($fields:tt)* }) => {{
        #[derive(Overlay)]
        #[overlay(abi = sysv, endian = $order)]
        struct $name { $($fields)* }
        $name::FINGERPRINT
    }};
}

#[test]
fn a14_any_change_to_a_field_changes_it_and_nothing_else_does() {
    #[derive(Overlay)]
    struct Count(i32);
    let original = fingerprint!(little A { c: u8, i: i32, f: f32 });
    let alike = fingerprint!(little Renamed {
        /// Docs.
        c: u8,
        _pad: u8,
        #[overlay(default = 1)]
        i: Count,
        f: f32,
    });
    assert_eq!(original, alike);
    let mut all = vec![
        original,
        fingerprint!(little A { c: u8, added: u8, i: i32, f: f32 }),
        fingerprint!(little A { c: u8, f: f32, i: i32 }),
        fingerprint!(little A { c: u8, i: u32, f: f32 }),
        fingerprint!(little A { c: u8, j: i32, f: f32 }),
        fingerprint!(little A { c: u8, #[overlay(bits = 31)] i: i32, f: f32 }),
        fingerprint!(big A { c: u8, i: i32, f: f32 }),
    ];
    all.sort_unstable();
    all.dedup();
    assert_eq!(all.len(), 7);
}
