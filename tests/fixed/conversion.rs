//! `from = Other`.

use layout_core::Overlay;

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
