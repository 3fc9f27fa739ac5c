//! Accessors at every bit offset, width and order, against one bit at a time.
//!
//! The layouts here are made
//! by hand rather than by thousands of derives, and drive the very functions that accessors call.

use layout_core::__private::{At, Declared, Field, Kind, Lens, Plan, Rules, Spec, get, get_signed, set};
use layout_core::{BigEndian, ByteOrder, Endian, Layout, LittleEndian, Overlay};

/// A record that ends with the last byte of its one field, or has `SPARE` bytes after it.
struct Single<const BIT: u64, const WIDTH: u64, const SPARE: u64>;

impl<const BIT: u64, const WIDTH: u64, const SPARE: u64> Single<BIT, WIDTH, SPARE> {
    const PLAN: &'static Plan = &Plan::new(
        Rules::new("Single", Kind::Record).pad_to((BIT + WIDTH).div_ceil(8) + SPARE),
        [Spec::new("x", <u128 as Field>::SHAPE).range(BIT, BIT + WIDTH, "")],
    );
}

impl<const BIT: u64, const WIDTH: u64, const SPARE: u64> Overlay for Single<BIT, WIDTH, SPARE> {
    const LAYOUT: &'static Layout = &Self::PLAN.layout(&Self::PLAN.fields::<1>());
}

type Bytes = [u8; 32];

struct Case {
    bit: usize,
    width: usize,
    big: bool,
    lens: &'static Lens,
}

const fn case<const BIT: u64, const WIDTH: u64, const SPARE: u64, E: ByteOrder>() -> Case {
    Case {
        bit: BIT as usize,
        width: WIDTH as usize,
        big: Endian::of::<E>().is_big(),
        lens: <At<Single<BIT, WIDTH, SPARE>, E, 0>>::LENS,
    }
}

macro_rules! cases {
    ($bits:tt, $spare:literal, [$($base:literal)*]) => { [$(cases!(@widths $bits, $spare, $base, [1 2 3 4 5 6 7 8])),*] };
    (@widths $bits:tt, $spare:literal, $base:literal, [$($more:literal)*]) => { [$(cases!(@bits $bits, $spare, { $base + $more })),*] };
    (@bits [$($bit:literal)*], $spare:literal, $width:tt) => {
        [$(case::<$bit, $width, $spare, BigEndian>(), case::<$bit, $width, $spare, LittleEndian>()),*]
    };
}

fn check(case: &Case, rng: &mut fastrand::Rng) {
    let Case { bit, width, big, lens } = *case;
    for _ in 0..8 {
        let before: Bytes = crate::support::random_bytes(rng);
        let value = rng.u128(..) >> (128 - width);
        let (mut old, mut after) = (0, before);
        for index in 0..width {
            let position = if big { bit + width - 1 - index } else { bit + index };
            let (byte, mask) = (position / 8, if big { 0x80 >> (position % 8) } else { 1 << (position % 8) });
            old |= u128::from(before[byte] & mask != 0) << index;
            after[byte] = after[byte] & !mask | if value >> index & 1 == 1 { mask } else { 0 };
        }
        assert_eq!(get(lens, &before), old, "reading {width} bits at {bit}, big: {big}");
        let sign = if old >> (width - 1) == 1 { u128::MAX << (width - 1) } else { 0 };
        assert_eq!(get_signed(lens, &before), old | sign, "reading {width} signed bits at {bit}, big: {big}");
        let mut bytes = before;
        set(lens, &mut bytes, value);
        assert_eq!(bytes, after, "writing {width} bits at {bit}, big: {big}");
    }
}

#[test]
fn every_offset_width_and_order() {
    let mut rng = fastrand::Rng::with_seed(1);
    let all = cases!([0 1 2 3 4 5 6 7], 0, [0 8 16 24 32 40 48 56 64 72 80 88 96 104 112 120]);
    all.as_flattened().as_flattened().iter().for_each(|case| check(case, &mut rng));
}

/// Three, five, six or seven bytes are loaded together with their neighbours, where there are any.
#[test]
fn loads_that_are_widened_forwards_and_backwards() {
    let mut rng = fastrand::Rng::with_seed(2);
    let (forwards, backwards) = (cases!([0 3 7], 3, [8 16 24 32 40 48]), cases!([24 27 31], 0, [8 16 24 32 40 48]));
    [forwards, backwards].as_flattened().as_flattened().as_flattened().iter().for_each(|case| check(case, &mut rng));
}
