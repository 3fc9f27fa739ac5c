//! The layout of an enum of named values, and its checks.

use super::Rules;
use super::text::fail_build;
use crate::cast::Primitive;
use crate::layout::{EnumValue, Facts, Kind, Layout, width};

/// What the target decides of an enum, as it does with `repr(C)`, `repr(usize)` and `repr(isize)`.
#[derive(Clone, Copy)]
pub enum EnumSize {
    /// Nothing.
    Fixed,
    /// The integer of which it is a bitfield under an `abi`, since `bits` gives its width.
    NativeUnit,
    /// Its width.
    Native,
}

/// The layout of an enum that is `bits` wide and whose number is an `R`.
#[must_use]
pub const fn enum_layout<R: Primitive>(
    (name, c_name): (&'static str, Option<&'static str>),
    bits: u64,
    values: &'static [EnumValue],
    other: Option<&'static str>,
    size: EnumSize,
    broken: bool,
) -> Layout {
    let (repr_size, signed) = (size_of::<R>(), R::SIGNED);
    let blank = Rules::new(name, Kind::Enum { signed, repr_size }).layout;
    let facts = Facts {
        broken: broken || bits == 0 || bits > repr_size as u64 * 8,
        native_unit: !matches!(size, EnumSize::Fixed),
        ..blank.facts
    };
    Layout {
        target_dependent: matches!(size, EnumSize::Native),
        c_name,
        bits,
        size: bits.div_ceil(8) as usize,
        values,
        other,
        facts,
        ..blank
    }
}

/// One of its values.
#[must_use]
pub const fn enum_value((name, c_name): (&'static str, Option<&'static str>), value: i128) -> EnumValue {
    EnumValue { name, c_name, value }
}

/// Whether any of the values is negative.
#[must_use]
pub const fn any_negative(mut values: &[EnumValue]) -> bool {
    while let [named, later @ ..] = values {
        if named.value < 0 {
            return true;
        }
        values = later;
    }
    false
}

/// The size of the smallest integer that has `bits` bits, or of the largest there is.
#[must_use]
pub const fn holder_size(bits: u64) -> usize {
    if bits > 128 { 16 } else { bits.div_ceil(8).next_power_of_two() as usize }
}

const fn fits(layout: &Layout, value: i128, width: u64) -> bool {
    width::fits(value, width as usize, matches!(layout.kind, Kind::Enum { signed: true, .. }))
}

/// The first value of the enum that `width` bits cannot hold.
pub(super) const fn first_misfit(layout: &Layout, width: u64) -> Option<EnumValue> {
    let mut values = layout.values;
    while let [named, later @ ..] = values {
        if !fits(layout, named.value, width) {
            return Some(*named);
        }
        values = later;
    }
    None
}

/// Reports a value that the enum's width cannot hold.
#[track_caller]
pub const fn check_value(layout: &Layout, index: usize) {
    let named = layout.values[index];
    if !layout.facts.broken && !fits(layout, named.value, layout.bits) {
        fail_build!(
            "`{}` is {}, but `{}` is {} bits wide; raise `bits` or change the value",
            Text(named.name),
            Signed(named.value),
            Text(layout.name),
            Number(layout.bits)
        );
    }
}

/// Reports a width that the enum cannot have, or a value missing from an `exhaustive` one.
#[track_caller]
pub const fn check_enum(layout: &Layout, exhaustive: bool) {
    if let (true, Kind::Enum { repr_size, .. }) = (layout.facts.broken, layout.kind) {
        fail_build!(
            "`{}` is {} bits wide, but its number holds 1 to {}; change `bits` or the `repr`",
            Text(layout.name),
            Number(layout.bits),
            Number(repr_size as u64 * 8)
        );
    }
    // The compiler has seen to it that the values differ, so counting them is enough.
    let complete = layout.bits < 64 && layout.values.len() as u64 == 1 << layout.bits;
    if exhaustive && !complete && first_misfit(layout, layout.bits).is_none() {
        fail_build!(
            "`{}` is marked `exhaustive`, but has no variant for {}; add one, add `#[overlay(other)] Other(u8)`, or remove `exhaustive`",
            Text(layout.name),
            Signed(first_missing(layout))
        );
    }
}

const fn first_missing(layout: &Layout) -> i128 {
    let mut candidate = 0;
    'search: loop {
        let mut values = layout.values;
        while let [named, later @ ..] = values {
            if named.value == candidate {
                candidate += 1;
                if !fits(layout, candidate, layout.bits) {
                    candidate = -candidate;
                }
                continue 'search;
            }
            values = later;
        }
        return candidate;
    }
}
