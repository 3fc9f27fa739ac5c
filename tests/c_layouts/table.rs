//! Structs as clang 19 lays them out, under each set of rules. These need no C compiler to run.

use layout_core::Overlay;

use crate::support::hex;

/// Checks one struct on x86-64, i386, Arm, Windows and PowerPC, in that order.
macro_rules! row {
    ($name:ident, $rules:tt, $fields:tt, $sysv:expr, $i386:expr, $aapcs:expr, $msvc:expr, $powerpc:expr) => {
        #[test]
        fn $name() {
            row!(@check sysv little $rules $fields $sysv);
            row!(@check i386 little $rules $fields $i386);
            row!(@check aapcs little $rules $fields $aapcs);
            row!(@check msvc little $rules $fields $msvc);
            row!(@check sysv big $rules $fields $powerpc);
        }
    };
    (@check $abi:ident $order:ident [$($rule:tt)*] { $($(#[$bits:meta])? $field:ident: $ty:ident = $value:expr),* } $expected:expr) => {{
        #[derive(Overlay, Debug, PartialEq)]
        #[overlay(abi = $abi, endian = $order, $($rule)*)]
        struct Row { $($(#[$bits])? $field: $ty),* }

        let (align, bytes) = ($expected.0, hex($expected.1));
        assert_eq!((Row::SIZE, Row::ALIGN), (bytes.len(), align), stringify!($abi));
        assert_eq!(Row::decode(&bytes), Ok(Row { $($field: $value),* }), stringify!($abi));
        let mut buffer = [0xFF; Row::SIZE];
        Row { $($field: $value),* }.encode(&mut buffer).unwrap();
        assert_eq!(buffer[..], bytes, stringify!($abi));
    }};
}

const SHARED: (usize, &str) = (4, "11 BC 0A 22");
row!(
    a_bitfield_shares_its_unit_with_bytes, [],
    { k: u8 = 0x11, #[overlay(bits = 12)] v: u32 = 0xABC, t: u8 = 0x22 },
    SHARED, SHARED, SHARED, (4, "11 00 00 00 BC 0A 00 00 22 00 00 00"), (4, "11 AB C0 22")
);

row!(
    a_zero_width_bitfield, [],
    { #[overlay(bits = 3)] a: u8 = 5, #[overlay(bits = 0)] _z: u32 = 0, #[overlay(bits = 2)] b: u8 = 3 },
    (1, "05 00 00 00 03"), (1, "05 00 00 00 03"), (4, "05 00 00 00 03 00 00 00"), (4, "05 00 00 00 03 00 00 00"), (1, "A0 00 00 00 C0")
);

const NEXT_UNIT: (usize, &str) = (4, "15 00 00 00 8A 67 45 23");
row!(
    a_bitfield_does_not_cross_its_unit, [],
    { #[overlay(bits = 5)] a: u32 = 0x15, #[overlay(bits = 30)] b: u32 = 0x2345_678A },
    NEXT_UNIT, NEXT_UNIT, NEXT_UNIT, NEXT_UNIT, (4, "A8 00 00 00 8D 15 9E 28")
);

const CROSSING: (usize, &str) = (1, "55 F1 AC 68 04");
row!(
    a_packed_bitfield_does, [packed],
    { #[overlay(bits = 5)] a: u32 = 0x15, #[overlay(bits = 30)] b: u32 = 0x2345_678A },
    CROSSING, CROSSING, CROSSING, (1, NEXT_UNIT.1), (1, "AC 68 AC F1 40")
);

row!(
    bitfields_of_different_types, [],
    { #[overlay(bits = 6)] a: u8 = 0x2A, #[overlay(bits = 9)] b: u16 = 0x155, #[overlay(bits = 1)] c: u8 = 1 },
    (2, "6A D5"), (2, "6A D5"), (2, "6A D5"), (2, "2A 00 55 01 01 00"), (2, "AA AB")
);

const PACK_2: (usize, &str) = (2, "01 00 05 04 03 02 06 00");
row!(
    pragma_pack, [pack = 2],
    { a: u8 = 1, b: u32 = 0x0203_0405, c: u8 = 6 },
    PACK_2, PACK_2, PACK_2, PACK_2, (2, "01 00 02 03 04 05 06 00")
);

const ALIGNED: (usize, &str) = (4, "01 05 04 03 02 00 00 00");
row!(
    packed_and_aligned, [packed, align = 4],
    { a: u8 = 1, b: u32 = 0x0203_0405 },
    ALIGNED, ALIGNED, ALIGNED, ALIGNED, (4, "01 02 03 04 05 00 00 00")
);

const WIDE: (usize, &str) = (8, "01000000 00000000 0200000000000000");
row!(
    eight_bytes_are_aligned_to_four_on_i386, [],
    { a: u32 = 1, b: u64 = 2 },
    WIDE, (4, "01000000 0200000000000000"), WIDE, WIDE, (8, "00000001 00000000 0000000000000002")
);

#[test]
fn an_anonymous_member_keeps_its_tail_padding() {
    macro_rules! under {
        ($($abi:ident)*) => {$({
            #[derive(Overlay)]
            #[overlay(abi = $abi)]
            struct Inner { w: u32, x: u8 }
            #[derive(Overlay)]
            #[overlay(abi = $abi)]
            struct Outer { #[overlay(flatten)] _inner: Inner, y: u8 }
            assert_eq!((Outer::SIZE, Outer::ALIGN, Outer::LAYOUT.offset_of("y")), (12, 4, Some(8)));
        })*};
    }
    under!(sysv i386 aapcs msvc c);
}

#[test]
fn bitfields_in_a_union_all_start_at_bit_0() {
    #[derive(Overlay)]
    #[overlay(abi = sysv, endian = little, size = 2)]
    union Both {
        #[overlay(bits = 3)]
        lo: u16,
        #[overlay(bits = 9)]
        wide: u16,
    }
    let both = BothView::from_bytes([0xAD, 0x01]);
    assert_eq!((both.lo(), both.wide()), (5, 0x1AD));
}
