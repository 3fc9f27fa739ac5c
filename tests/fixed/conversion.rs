//! `from = Other`.

use layout_core::{BigEndian, LittleEndian, Ordered, Overlay};

use crate::support::hex;

#[derive(Overlay)]
#[overlay(endian = big)]
struct BigPoint {
    x: i16,
    y: i16,
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct LittlePoint {
    y: i32,
    x: i16,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Wire {
    #[overlay(bits = 4)]
    small: i8,
    #[overlay(bit = 7)]
    flag: bool,
    samples: [u16; 2],
    points: [BigPoint; 2],
    name: [u8; 2],
    first: u16,
    unused: u8,
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Tail {
    first: u16,
}

#[derive(Overlay)]
#[overlay(endian = little, from = Wire)]
struct Host {
    name: [u8; 2],
    small: i16,
    flag: bool,
    samples: [u32; 2],
    points: [LittlePoint; 2],
    #[overlay(flatten)]
    tail: Tail,
    #[overlay(default = 9)]
    added: u8,
    _reserved: u8,
}

#[test]
fn fields_are_copied_by_name_across_orders_widths_and_nesting() {
    let bytes = hex("D1 0102 0304 0005 FFFE 0007 0008 6162 0A0B EE");
    let host = HostView::from(Wire::view(&bytes).unwrap());
    assert_eq!(host.as_bytes(), hex("6162 FDFF 01 02010000 04030000 FEFFFFFF 0500 08000000 0700 0B0A 09 00"));
}

#[test]
fn a_generic_record_converts_from_another_in_the_same_order() {
    #[derive(Overlay)]
    #[overlay(endian = generic)]
    struct Narrow {
        x: i16,
    }
    #[derive(Overlay)]
    #[overlay(endian = generic, from = [Narrow, BigPoint])]
    struct Wide {
        x: i32,
    }
    type BigNarrow = Ordered<Narrow, BigEndian>;
    #[derive(Overlay)]
    #[overlay(endian = generic, from = BigNarrow)]
    struct Pinned {
        x: i32,
    }
    let bytes = hex("0102 0304");
    let (big, little) = (BigNarrow::view(&bytes).unwrap(), Ordered::<Narrow, LittleEndian>::view(&bytes).unwrap());
    assert_eq!(WideView::<BigEndian>::from(big).as_bytes(), hex("00000102"));
    assert_eq!(WideView::<LittleEndian>::from(little).as_bytes(), hex("01020000"));
    assert_eq!(WideView::<LittleEndian>::from(BigPoint::view(&bytes).unwrap()).as_bytes(), hex("02010000"));
    assert_eq!(PinnedView::<LittleEndian>::from(big).as_bytes(), hex("02010000"));
}

#[test]
fn a_flattened_union_is_copied_whole_under_any_name() {
    #[derive(Overlay, Clone, Copy)]
    #[overlay(endian = big)]
    union Either {
        wide: u32,
        half: u16,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Old {
        #[overlay(flatten)]
        first: Either,
    }
    #[derive(Overlay)]
    #[overlay(endian = little, from = Old)]
    struct New {
        _gap: u8,
        #[overlay(flatten)]
        second: Either,
    }
    assert_eq!(NewView::from(&OldView::from_bytes([1, 2, 3, 4])).to_bytes(), [0, 1, 2, 3, 4]);
}
