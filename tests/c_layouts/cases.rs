//! Layouts that C programmers bring.

use layout_core::{FixedStr, Overlay};

use crate::support::{hash_of, hex};

macro_rules! smb {
    ($name:ident, $($rules:tt)*) => {
        #[derive(Overlay)]
        #[overlay(endian = little, $($rules)*)]
        struct $name { proto: [u8; 4], command: u8, status: u32, flags: u8, flags2: u16, pid: u16, other: u16 }
    };
}

#[test]
fn a8_an_smb_header_has_no_padding_unless_c_adds_it() {
    smb!(Smb, size = 16);
    smb!(Padded, abi = c);
    let bytes = hex("FF 53 4D 42 72 00 00 00 00 08 01 C8 00 00 00 00");
    let smb = Smb::view(&bytes).unwrap();
    assert_eq!((smb.command(), smb.status(), smb.flags(), smb.flags2()), (0x72, 0, 8, 0xC801));
    assert_eq!((Padded::SIZE, Padded::LAYOUT.offset_of("status")), (20, Some(8)));
}

#[test]
fn a14_padded_and_packed() {
    #[derive(Overlay)]
    #[overlay(abi = sysv, endian = little, size = 24, from = Packed)]
    struct Padded {
        c: u8,
        i: i32,
        f: f32,
        d: f64,
    }
    #[derive(Overlay)]
    #[overlay(abi = sysv, packed, endian = little, size = 17, from = Padded)]
    struct Packed {
        c: u8,
        i: i32,
        f: f32,
        d: f64,
    }
    let (clean, dirty) = (
        hex("07 000000 FEFFFFFF 0000803F 00000000 0000000000000040"),
        hex("07 EEEEEE FEFFFFFF 0000803F EEEEEEEE 0000000000000040"),
    );
    let (clean, dirty) = (Padded::view(&clean).unwrap(), Padded::view(&dirty).unwrap());
    assert!(clean == dirty && hash_of(clean) == hash_of(dirty));
    let packed = PackedView::from(dirty);
    assert_eq!(packed.as_bytes(), hex("07 FEFFFFFF 0000803F 0000000000000040"));
    assert_eq!(PaddedView::from(&packed).as_bytes(), clean.as_bytes());
}

#[test]
fn a17_an_order_record() {
    #[derive(Overlay, Debug, PartialEq)]
    #[repr(u8)]
    enum Side {
        Buy = b'B',
        Sell = b'S',
    }
    #[derive(Overlay)]
    #[overlay(abi = sysv, endian = little, size = 96)]
    struct Order {
        broker: FixedStr<11>,
        investor: FixedStr<13>,
        instrument: FixedStr<31>,
        reference: FixedStr<13>,
        user: FixedStr<16>,
        side: Side,
        hedge: Side,
        #[overlay(assert_offset = 88)]
        price: f64,
    }
    let order =
        OrderView::new().with_user(FixedStr::new("ann")).with_side(Side::Sell).with_hedge(Side::Buy).with_price(1.0);
    assert_eq!(order.as_bytes()[68..], *b"ann\0\0\0\0\0\0\0\0\0\0\0\0\0SB\0\0\0\0\0\0\0\0\xF0\x3F");
}

#[test]
fn a_narrow_enum_or_word_is_a_bitfield_of_its_integer() {
    #[derive(Overlay)]
    #[repr(u32)]
    #[overlay(bits = 2)]
    enum Mode {
        Only = 2,
    }
    // As `struct { unsigned char a : 7; enum mode mode : 2; }`.
    #[derive(Overlay)]
    #[overlay(abi = sysv, endian = little)]
    struct Holder {
        #[overlay(bits = 7)]
        a: u8,
        mode: Mode,
    }
    assert_eq!((Holder::ALIGN, HolderView::new().with_mode(Mode::Only).to_bytes()), (4, [0, 1, 0, 0]));
}

#[test]
fn the_layout_keeps_the_names_that_c_has() {
    #[derive(Overlay)]
    #[repr(u32)]
    #[overlay(c_name = ip_kind)]
    enum Kind {
        #[overlay(c_name = "IP_KIND_A")]
        A,
    }
    #[derive(Overlay)]
    #[overlay(abi = c, c_name = ip6_hdr)]
    struct Ip6Hdr {
        #[overlay(c_name = __type)]
        kind: Kind,
    }
    let names =
        [Ip6Hdr::LAYOUT.c_name, Ip6Hdr::LAYOUT.fields[0].c_name, Kind::LAYOUT.c_name, Kind::LAYOUT.values[0].c_name];
    assert_eq!(names, ["ip6_hdr", "__type", "ip_kind", "IP_KIND_A"].map(Some));
}
