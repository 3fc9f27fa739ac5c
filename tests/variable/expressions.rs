//! The expressions of `len`, `count`, `when` and `require`.

use std::net::Ipv4Addr;

use layout_core::Overlay;
use layout_core::layout::{Expr, Extent, Operator};

use crate::support::{hex, refusal};

const UNIT: usize = 4;

#[derive(Overlay)]
#[repr(u8)]
enum Kind {
    Short = 1,
    Long,
}

const fn round_up(len: u8) -> usize {
    (len as usize).next_multiple_of(4)
}

/// The length that an expression gives for the fields `a`, `b`, `kind`, `wide` and `flag`, or its error.
macro_rules! length {
    ($bytes:literal, $($expression:tt)*) => {{
        #[derive(Overlay)]
        #[overlay(endian = big)]
        struct Record<'a> {
            a: u8,
            b: i8,
            kind: Kind,
            flag: bool,
            wide: u128,
            #[overlay(len = $($expression)*)]
            tail: &'a [u8],
        }
        let mut bytes = hex($bytes);
        bytes.resize(2000, 0xFF);
        Record::view(&bytes).map(|record| record.tail().len()).map_err(|error| error.to_string())
    }};
}

#[test]
fn arithmetic_is_wide_and_signed() {
    assert_eq!(length!("FF FE", a * 4 + b), Ok(1018));
    assert_eq!(length!("05 FE", -b * UNIT - (a - 6)), Ok(9));
    assert_eq!(length!("05 02", 1 + a << b | 1), Ok(25));
    assert_eq!(length!("05", (a + 3) & !3), Ok(8));
    assert_eq!(length!("1A", a as usize - Self::SIZE - size_of::<u16>()), Ok(4));
    assert_eq!(length!("00 00 09", kind), Ok(9));
}

#[test]
fn conditions_calls_and_branches() {
    assert_eq!(length!("03 00 02", if kind == Kind::Long { a * 2 } else { a }), Ok(6));
    assert_eq!(
        length!(
            "03 00 09 00",
            if kind == Kind::Short {
                1
            } else if !flag && a > 2 {
                2
            } else {
                3
            }
        ),
        Ok(2)
    );
    assert_eq!(length!("06", round_up(a - 1) + a.div_ceil(4)), Ok(10));
    assert_eq!(length!("06", (a - 10).max(0) + (wide != 0) + matches!(a, 5 | 6)), Ok(2));
}

#[test]
fn overflow_and_division_by_zero_are_errors() {
    let overflow = Err("Record.tail has an expression that overflows".to_owned());
    assert_eq!(length!("00", wide - 1), overflow);
    assert_eq!(length!("00 00 00 00 7F", wide * 2), overflow);
    assert_eq!(length!("FF", 1 << a), overflow);
    assert_eq!(length!("FF", (a + 1) as u8), overflow);
    assert_eq!(length!("00", round_up(a - 1)), overflow);
    assert_eq!(length!("00", 8 / a), Err("Record.tail has an expression that divides by zero".to_owned()));
    assert_eq!(length!("40", 1 << a), Err("Record.tail would have a length of 18446744073709551616".to_owned()));
}

#[test]
#[rustfmt::skip]
fn the_arms_of_a_match_are_as_wide_as_the_rest() {
    assert_eq!(length!("41 01", match b { 0 => 0, _ => a * 4 }), Ok(260));
    assert_eq!(length!("41 01", 1 + match b { 0 => { 0 } 1 | 2 if a * 4 > 255 => { a * 5 } _ => a }), Ok(326));
    assert_eq!(length!("FF 01", match a { 0 => 0, b => b + 1 }), Ok(256));
    assert_eq!(length!("FF 01", match a + b { 256 => 7, _ => 0 }), Ok(7));
    assert_eq!(length!("FF 01 00 00", match (a, flag) { (n, false) => n * 2, _ => 0 }), Ok(510));
    assert_eq!(length!("FF 00 02", match kind { Ok(Kind::Long) => a + a, _ => 0 }), Ok(510));
    assert_eq!(length!("41", { a * 4 }), Ok(260));
    let overflow = Err("Record.tail has an expression that overflows".to_owned());
    assert_eq!(length!("FF", match a { 0 => 0, n => round_up(n + 1) }), overflow);
    let by_zero = Err("Record.tail has an expression that divides by zero".to_owned());
    assert_eq!(length!("41", match b { 1 => 0, _ => 8 / (a - 65) }), by_zero);
}

#[test]
fn the_methods_of_integers_are_wide_too() {
    assert_eq!(length!("FE", a.next_multiple_of(4)), Ok(256));
    assert_eq!(length!("FE", (a * 3 + 60).next_multiple_of(4)), Ok(824));
    assert_eq!(length!("20", a.pow(2)), Ok(1024));
    assert_eq!(length!("00 80", b.abs()), Ok(128));
    assert_eq!(length!("81", a.next_power_of_two() + a.ilog2()), Ok(263));
    assert_eq!(length!("FE 05", a.div_ceil(4).min(b).max(1)), Ok(5));
    assert_eq!(length!("0F", a.pow(2).count_ones()), Ok(4));
    // -7 / 2 is -3.5, and 7 / -2 too.
    assert_eq!(length!("02 F9", 10 + b.div_ceil(a)), Ok(7));
    assert_eq!(length!("07 FE", 10 + a.div_ceil(b)), Ok(7));
    assert_eq!(length!("02 F9", 10 + b.div_euclid(a)), Ok(6));
    assert_eq!(length!("02 F9", b.rem_euclid(-a)), Ok(1));
    let overflow = Err("Record.tail has an expression that overflows".to_owned());
    assert_eq!(length!("FF", a.pow(a)), overflow);
    assert_eq!(length!("00", a.ilog2()), overflow);
    assert_eq!(length!("01 00", a.div_ceil(b)), Err("Record.tail has an expression that divides by zero".to_owned()));
}

#[test]
fn what_other_code_uses_keeps_its_own_type() {
    const TWO: u8 = 2;
    fn any(number: impl Into<u64>) -> u64 {
        number.into()
    }
    assert_eq!(length!("03", a.min(9).saturating_sub(4) + a.max(1).count_zeros()), Ok(6));
    assert_eq!(length!("03", usize::from(a.div_ceil(2)) + any(a.max(1)) + a.ilog2().count_zeros()), Ok(36));
    assert_eq!(length!("03", (1..=4).contains(&a.max(1)) + a.next_multiple_of(4).is_power_of_two()), Ok(2));
    assert_eq!(length!("03", matches!(a.min(2), TWO) + 2_usize.pow(a.into())), Ok(9));
    assert_eq!(
        length!("03 00", str::len(if b == 0 { "ab" } else { "c" }) + any(if b == 0 { a } else { a + 1 })),
        Ok(5)
    );
    assert_eq!(length!("03 02", (1..=a - 1).contains(&b) + (0_u16..a * 100).count()), Ok(301));
    assert_eq!(length!("FF", usize::from(a * 4) + u16::from(a & 1)), Ok(1021));
    assert_eq!(length!("03 02", matches!(a, 1 | 3 if b > 1) + matches!(a, 1..=3 if b > 2)), Ok(1));
    let overflow = Err("Record.tail has an expression that overflows".to_owned());
    assert_eq!(length!("FE", any(a.next_multiple_of(4))), overflow);
    assert_eq!(length!("09", (0_u8..1 << (a)).len()), overflow);
    assert_eq!(length!("00 80", (-b..=b).contains(&0)), overflow);
    assert_eq!(length!("00 80", (0..b as u8).len()), overflow);
}

#[test]
#[rustfmt::skip]
fn not_turns_a_bool_over_wherever_it_stands() {
    assert_eq!(length!("00 00 00 01", !flag as usize * 4 + usize::from(!flag)), Ok(0));
    assert_eq!(length!("00 00 00 00", !flag as usize * 4 + usize::from(!flag)), Ok(5));
    assert_eq!(length!("01 00 00 00", (a == !flag) + !(flag | flag) + !false), Ok(3));
    assert_eq!(length!("00 00 00 01", if (match a { 0 => !flag, _ => flag }) { 1 } else { 2 }), Ok(2));
    assert_eq!(length!("00 00 00 01", (if a == 0 { !flag } else { flag }) + 3), Ok(3));
    assert_eq!(length!("01", match b { 0 => false, _ => !matches!(a, 1 | 2) }), Ok(0));
}

#[test]
fn a_field_can_be_indexed() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Table<'a> {
        #[overlay(require = size.abs().is_finite())]
        size: f32,
        bytes: [u8; 2],
        numbers: [u16; 2],
        #[overlay(len = numbers[bytes[1]])]
        tail: &'a [u8],
    }
    assert_eq!(Table::view(&hex("00000000 00 01 0009 0002 AABBCC")).unwrap().tail(), [0xAA, 0xBB]);
    assert_eq!(Table::view(&hex("00000000 00 02 0000 0000")).unwrap_err().field(), Some("tail"));
}

#[test]
fn an_index_that_is_out_of_bounds_is_an_error() {
    const SIZES: [u16; 3] = [10, 20, 300];
    let outside = Err("Record.tail has an expression with an index that is out of bounds".to_owned());
    assert_eq!(length!("02", SIZES[a as usize]), Ok(300));
    assert_eq!(length!("02", round_up(SIZES[a - 2] as u8) + SIZES[1]), Ok(32));
    assert_eq!(length!("01 02", SIZES[a..].len() + SIZES[..=b].len() + SIZES[a..b].len()), Ok(6));
    assert_eq!(length!("02", SIZES.iter().filter(|size| **size > SIZES[0] + u16::from(a)).count()), Ok(2));
    assert_eq!(length!("03", SIZES[a as usize]), outside);
    assert_eq!(length!("00", SIZES[a - 1]), outside);
    assert_eq!(length!("00", SIZES[usize::MAX - a]), outside);
    assert_eq!(length!("02 01", SIZES[a..b].len()), outside);
    assert_eq!(length!("04", SIZES[a..].len()), outside);
}

#[test]
fn rules_compare_other_types_and_read_later_fields() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Ruled<'a> {
        #[overlay(require = mark == *b"ok" || mark == b"OK")]
        mark: [u8; 2],
        #[overlay(require = source != Ipv4Addr::UNSPECIFIED && !source.is_multicast())]
        source: Ipv4Addr,
        #[overlay(require = scale > -0.5 && scale.abs().min(9.0) < 8.0)]
        scale: f32,
        #[overlay(require = count == tail.len())]
        count: u8,
        #[overlay(rest)]
        tail: &'a [u8],
    }
    assert!(Ruled::view(&hex("6F6B 01020304 00000000 01 AA")).is_ok());
    assert!(Ruled::view(&hex("4F4B 01020304 00000000 00")).is_ok());
    for (bytes, field) in [
        ("4F6B 01020304 00000000 00", "mark"),
        ("6F6B E0020304 00000000 00", "source"),
        ("6F6B 01020304 BF800000 00", "scale"),
    ] {
        assert_eq!(Ruled::view(&hex(bytes)).unwrap_err().field(), Some(field));
    }
    assert_eq!(
        refusal(Ruled::view(&hex("6F6B 01020304 00000000 02 AA"))),
        "Ruled.count is 2, which breaks the rule `count == tail.len()`"
    );
}

#[test]
fn the_layout_holds_each_expression() {
    let Extent::Len(Expr::Binary(Expr::Field("total"), Operator::Sub, words)) =
        crate::lengths::Framed::LAYOUT.fields[4].extent
    else {
        panic!("`body` has `len = total - words * 4`");
    };
    assert!(matches!(words, Expr::Binary(Expr::Field("words"), Operator::Mul, Expr::Number(4))));
}
