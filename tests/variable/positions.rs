//! `Error::position`.

use layout_core::{List, Overlay};

use crate::support::hex;

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u8)]
struct Flags {
    #[overlay(bits = 4..8, require = level < 9)]
    level: u8,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big)]
struct Pair {
    #[overlay(require = 1 / first < 5)]
    first: u8,
    #[overlay(magic = 7)]
    second: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Item<'a> {
    flags: Flags,
    #[overlay(len_prefix = u8, require = name != "no")]
    name: &'a str,
    pairs: [Pair; 2],
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct File<'a> {
    count: u16,
    #[overlay(count = count)]
    items: List<'a, Item<'a>>,
}

#[test]
fn it_is_where_the_field_at_fault_starts() {
    let good = hex("0002 00 02 6162 0107 0107 00 02 6E61 0107 0107");
    for (at, byte, field, position) in [
        (2, 0x90, "level", 2),
        (5, 0xFF, "name", 3),
        (9, 8, "second", 9),
        (11, 9, "name", 11),
        (13, b'o', "name", 11),
        (16, 0, "first", 16),
        (17, 8, "second", 17),
        (1, 99, "items", 2),
    ] {
        let mut bytes = good.clone();
        bytes[at] = byte;
        let error = File::view(&bytes).unwrap_err();
        assert_eq!((error.field(), error.position()), (Some(field), Some(position)), "{error}");
    }
    assert_eq!(File::view(&good[..15]).unwrap_err().position(), Some(14));
    assert_eq!(Item::iter(&good[2..15]).find_map(Result::err).unwrap().position(), Some(12));
    assert_eq!(Pair::slice(&[1, 7, 1, 8]).unwrap_err().position(), Some(3));
}

#[test]
fn only_the_alternate_form_prints_it_and_equality_ignores_it() {
    let (early, late) = (Pair::view(&[1, 8]).unwrap_err(), Pair::slice(&[1, 7, 1, 8]).unwrap_err());
    assert_eq!((early, format!("{late}")), (late, "Pair.second is 0x8, expected 0x7".to_owned()));
    assert_eq!(format!("{late:#}"), "Pair.second is 0x8, expected 0x7 (at byte 3)");
    assert_eq!(Pair { first: 1, second: 8 }.encode(&mut [0; 2]).unwrap_err().position(), None);
    assert_eq!(Pair { first: 1, second: 8 }.to_view().unwrap_err().position(), None);
}
