//! Words and bitfields, where similar libraries have gone wrong.

use layout_core::{ErrorKind, Overlay, Word};

use crate::support::{hex, panic_message, refusal};

/// Declares a word in both bit orders, and checks it in records of both byte orders.
macro_rules! four_ways {
    ($word:ident, [$($field:ident $with:ident: $ty:ident $bits:literal = $value:expr),*], $expected:expr) => {{
        #[derive(Overlay)]
        #[overlay(word = $word)]
        struct Lowest { $(#[overlay(bits = $bits)] $field: $ty),* }
        #[derive(Overlay)]
        #[overlay(word = $word, bit_order = msb0)]
        struct Highest { $(#[overlay(bits = $bits)] $field: $ty),* }

        let [lowest_little, lowest_big, highest_little, highest_big] = $expected;
        four_ways!(@check Lowest LowestBits little big lowest_little, $($field $with $value),*);
        four_ways!(@check Lowest LowestBits big little lowest_big, $($field $with $value),*);
        four_ways!(@check Highest HighestBits little big highest_little, $($field $with $value),*);
        four_ways!(@check Highest HighestBits big little highest_big, $($field $with $value),*);
    }};
    (@check $word:ident $bits:ident $order:ident $other:ident $bytes:ident, $($field:ident $with:ident $value:expr),*) => {{
        #[derive(Overlay)]
        #[overlay(endian = $order)]
        struct Record { #[overlay(flatten)] word: $word }
        #[derive(Overlay)]
        #[overlay(endian = $other)]
        struct Parent { #[overlay(flatten)] record: Record }
        #[derive(Overlay)]
        #[overlay(endian = $other)]
        struct Overridden { #[overlay(flatten, endian = $order)] word: $word }

        let bytes = hex($bytes);
        $(
            assert_eq!(Record::view(&bytes).unwrap().$field(), $value);
            assert_eq!(Record::view(&bytes).unwrap().word().$field(), $value);
            assert_eq!(Parent::view(&bytes).unwrap().$field(), $value);
            assert_eq!(Overridden::view(&bytes).unwrap().$field(), $value);
            assert_eq!(Parent::decode(&bytes).unwrap().record.word.$field, $value);
        )*
        let dirty = [0x5A; Record::SIZE];
        assert_eq!(RecordView::from_bytes(dirty).with_word($bits::new()$(.$with($value))*).as_bytes(), bytes);
        assert_eq!(ParentView::from_bytes(dirty)$(.$with($value))*.as_bytes(), bytes);
        assert_eq!(OverriddenView::from_bytes(dirty)$(.$with($value))*.as_bytes(), bytes);
        let mut buffer = dirty;
        Overridden { word: $word { $($field: $value),* } }.encode(&mut buffer).unwrap();
        assert_eq!(buffer[..], bytes);
    }};
}

#[test]
fn b1_both_bit_orders_in_both_byte_orders() {
    four_ways!(u16, [a with_a: u8 3 = 5, b with_b: u16 9 = 0x1A3, c with_c: u8 4 = 0xC], ["1D CD", "CD 1D", "3C BA", "BA 3C"]);
}

#[test]
fn b2_a_field_across_three_bytes() {
    four_ways!(
        u32,
        [f with_f: u8 1 = 1, v with_v: u32 21 = 0x12345, t with_t: u16 10 = 0x2A6],
        ["8B 46 82 A9", "A9 82 46 8B", "A6 16 8D 84", "84 8D 16 A6"]
    );
}

macro_rules! straddling {
    ($order:ident, $ty:ident $bits:literal = $value:literal, $bytes:literal) => {{
        #[derive(Overlay)]
        #[overlay(endian = $order)]
        struct Record {
            #[overlay(bits = 3)]
            p: u8,
            #[overlay(bits = $bits)]
            x: $ty,
            #[overlay(bits = 5)]
            q: u8,
        }
        let bytes = hex($bytes);
        let record = Record::view(&bytes).unwrap();
        assert_eq!((record.p(), record.x(), record.q()), (5, $value, 0x11));
        assert_eq!(
            RecordView::from_bytes([0xA7; Record::SIZE]).with_p(5).with_q(0x11).with_x($value).as_bytes(),
            bytes
        );
    }};
}

#[test]
fn b3_wide_fields_at_odd_offsets() {
    straddling!(little, u64 64 = 0x8123_4567_89AB_CDEF, "7D 6F 5E 4D 3C 2B 1A 09 8C");
    straddling!(big, u64 64 = 0x8123_4567_89AB_CDEF, "B0 24 68 AC F1 35 79 BD F1");
    straddling!(little, u128 128 = 0x8123_4567_89AB_CDEF_8123_4567_89AB_CDEF, "7D 6F 5E 4D 3C 2B 1A 09 7C 6F 5E 4D 3C 2B 1A 09 8C");
    straddling!(big, u128 128 = 0x8123_4567_89AB_CDEF_8123_4567_89AB_CDEF, "B0 24 68 AC F1 35 79 BD F0 24 68 AC F1 35 79 BD F1");
}

#[test]
fn b4_a_signed_field() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Signed {
        #[overlay(bits = 5)]
        s: i8,
        #[overlay(bits = 11)]
        u: u16,
    }
    let mut record = SignedView::from_bytes([0xFF; 2]).with_u(0x155);
    for (value, bytes) in [(-3, "BD 2A"), (-16, "B0 2A"), (15, "AF 2A")] {
        assert_eq!(Signed::view(&hex(bytes)).unwrap().s(), value);
        record.set_s(value);
        assert_eq!(record.as_bytes(), hex(bytes));
    }
    assert_eq!(refusal(record.try_set_s(16)), "Signed.s cannot hold 16: its width is 5, with the sign");
    assert_eq!(record.try_set_s(-17).unwrap_err().kind(), ErrorKind::OutOfRange);
    assert!(panic_message(|| record.set_s(-17)).contains("`Signed.s` (`bits = 5`)"));
    assert_eq!(record.as_bytes(), hex("AF 2A"));
}

#[test]
fn b5_reserved_bits_and_values_that_do_not_fit() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Gapped {
        #[overlay(bits = 4)]
        a: u8,
        #[overlay(bits = 3)]
        _reserved: u8,
        #[overlay(bits = 9)]
        b: u16,
    }
    assert_eq!(GappedView::new().with_a(9).with_b(0x101).as_bytes(), hex("89 80"));
    let mut buffer = [0xFF; 2];
    assert_eq!(Gapped { a: 9, _reserved: 0, b: 0x101 }.encode(&mut buffer), Ok(2));
    assert_eq!(buffer, [0x89, 0x80]);
    assert_eq!(
        refusal(Gapped { a: 1, _reserved: 0, b: 0x200 }.encode(&mut buffer)),
        "Gapped.b cannot hold 512: its width is 9"
    );
    assert_eq!(buffer, [0x89, 0x80]);

    let mut record = GappedView::from_bytes([0xFF; 2]).with_a(9).with_b(0x101);
    assert_eq!(record.as_bytes(), hex("F9 80"));
    assert_eq!(Gapped::decode(record.as_bytes()).unwrap()._reserved, 7);
    assert_eq!(
        panic_message(|| record.set_a(16)),
        "the value does not fit in `Gapped.a` (`bits = 4`); `try_set_a` returns an error instead"
    );
    assert_eq!(record.as_bytes(), hex("F9 80"));
}

/// A branch of RISC-V, whose offset is in four pieces.
#[derive(Overlay, Debug, PartialEq)]
#[overlay(word = u32)]
struct Branch {
    #[overlay(bits = 0..7)]
    opcode: u8,
    #[overlay(bits = [8..=11, 25..=30, 7, 31])]
    halfwords: i16,
    #[overlay(bits = 12..=14)]
    funct3: u8,
    #[overlay(bits = 5)]
    rs1: u8,
    #[overlay(bits = 5)]
    rs2: u8,
}

#[test]
fn a_value_in_pieces() {
    // As llvm-mc encodes `bne a0, a1, -2730` and `bne a0, a1, 2730`.
    let (back, forward) = (0xD4B5_1B63, 0x2AB5_15E3);
    let branch = BranchBits::from_bits(back);
    assert_eq!(
        (branch.opcode(), branch.funct3(), branch.rs1(), branch.rs2(), branch.halfwords()),
        (0x63, 1, 10, 11, -1365)
    );
    assert_eq!(branch.with_halfwords(1365).to_bits(), forward);
    assert!(branch.clone().try_set_halfwords(2048).is_err());
    assert_eq!(format!("{branch:?}"), "Branch { opcode: 99, halfwords: -1365, funct3: 1, rs1: 10, rs2: 11 }");

    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Stored {
        #[overlay(flatten)]
        branch: Branch,
    }
    let stored = StoredView::from_bytes(back.to_be_bytes());
    assert_eq!(stored.halfwords(), -1365);
    assert_eq!(stored.with_halfwords(1365).to_bytes(), forward.to_be_bytes());
}

#[test]
fn a_word_converts_to_and_from_its_struct() {
    let fields = Branch { opcode: 0x63, halfwords: 1365, funct3: 1, rs1: 10, rs2: 11 };
    assert_eq!(BranchBits::from_fields(&fields).unwrap().to_bits(), 0x2AB5_15E3);
    assert_eq!(BranchBits::from(0x2AB5_15E3).to_fields(), Ok(fields));
}

#[test]
fn words_of_odd_widths_nest_and_pack() {
    #[derive(Overlay)]
    #[overlay(word = u4, bit_order = msb0)]
    struct Nibble {
        top: bool,
        #[overlay(bits = 3)]
        low: u8,
    }
    #[derive(Overlay)]
    #[overlay(word = u24, default = 0x80_0000)]
    struct Triple {
        #[overlay(flatten)]
        nibble: Nibble,
        #[overlay(bits = 12, default = 0xABC)]
        middle: u16,
    }
    #[derive(Overlay)]
    #[overlay(endian = big, size = 4)]
    struct Packed {
        nibble: Nibble,
        #[overlay(bits = 24)]
        triple: Triple,
        #[overlay(bits = 4)]
        last: u8,
    }
    assert_eq!(TripleBits::new().with_top(true).with_low(1).to_bits(), 0x80_ABC9);
    assert_eq!(
        PackedView::new().with_nibble(NibbleBits::new().with_top(true)).with_last(3).as_bytes(),
        hex("88 0A BC 03")
    );
    assert_eq!(refusal(TripleBits::try_from_bits(1 << 24)), "Triple cannot hold 16777216: its width is 24");
    assert!(panic_message(|| _ = TripleBits::from_bits(1 << 24)).contains("24 bits of `TripleBits`"));
    assert_eq!(TripleBits::from_bits(0x12_3456), TripleBits::from_bits(0xFF_3456), "bits without a field do not count");
}
