//! Checking a field against its `magic`.

use crate::bits::{self, Declared, Lens};
use crate::cast::many;
use crate::error::{Cause, Error, Label};
use crate::layout::Constant;
use crate::layout::width::ones;

/// Refuses a field that does not hold its `magic`.
#[folded]
pub fn check_magic<P: Declared>(bytes: &[u8]) -> Result<(), Error> {
    // Even an unoptimised build links only the branch that a constant `bool` chooses.
    if const { P::FIELD.default.unwrap().bytes().is_some() } {
        check_bytes::<P>(bytes)
    } else if const { P::FIELD.ty.leaves() == 1 } {
        check_number(P::LENS, bytes, const { number(&P::FIELD.default.unwrap(), 0, P::PLACE.width) })
    } else {
        check_numbers::<P>(bytes)
    }
}

#[folded]
fn check_bytes<P: Declared>(bytes: &[u8]) -> Result<(), Error> {
    let expected = const { if let Some(bytes) = P::FIELD.default.unwrap().bytes() { bytes } else { &[] } };
    let (leaves, step) = const { (P::FIELD.ty.leaves() as usize, P::FIELD.ty.step()) };
    // Elements of whole bytes lie side by side, unless there is a stride.
    let rows = if const { P::FIELD.bit_span == P::FIELD.bit_width * P::FIELD.ty.leaves() } { 1 } else { leaves };
    let len = expected.len() / rows;
    (0..rows).try_for_each(|row| {
        let found = many::<u8>(bytes, P::LENS.leaf(row, step).offset(), len);
        let expected = many::<u8>(expected, row * len, len);
        if found == expected { Ok(()) } else { Err(different_bytes(P::LABEL, found, expected)) }
    })
}

#[folded]
fn check_numbers<P: Declared>(bytes: &[u8]) -> Result<(), Error> {
    let magic = const { P::FIELD.default.unwrap() };
    let (leaves, step) = const { (P::FIELD.ty.leaves() as usize, P::FIELD.ty.step()) };
    (0..leaves)
        .try_for_each(|index| check_number(&P::LENS.leaf(index, step), bytes, number(&magic, index, P::PLACE.width)))
}

/// The bits of the magic, or of one of its elements.
#[folded]
const fn number(magic: &Constant<'_>, index: usize, width: usize) -> u128 {
    if let Some(number) = magic.number(index) { number as u128 & ones(width) } else { 0 }
}

#[folded]
fn check_number(at: &Lens, bytes: &[u8], expected: u128) -> Result<(), Error> {
    let found = bits::get(at, bytes);
    if found == expected {
        Ok(())
    } else if found | expected <= u64::MAX as u128 {
        Err(Error::new(at.label, Cause::MagicNumber, [found as u64, expected as u64, 0]))
    } else {
        Err(first_difference(at.label, &found.to_be_bytes(), &expected.to_be_bytes()))
    }
}

#[inline]
fn different_bytes(label: &'static Label, found: &[u8], expected: &[u8]) -> Error {
    if found.len() > 8 {
        return first_difference(label, found, expected);
    }
    let pack = |bytes: &[u8]| bytes.iter().rev().fold(0, |packed, byte| packed << 8 | u64::from(*byte));
    Error::new(label, Cause::MagicBytes, [pack(found), pack(expected), found.len() as u64])
}

/// The error for a magic that is too long to be shown whole.
#[inline]
fn first_difference(label: &'static Label, mut found: &[u8], mut expected: &[u8]) -> Error {
    let mut index = 0;
    while let ([a, later_found @ ..], [b, later_expected @ ..]) = (found, expected) {
        if *a != *b {
            return Error::new(label, Cause::MagicLong, [*a as u64, *b as u64, index]);
        }
        (found, expected, index) = (later_found, later_expected, index + 1);
    }
    Error::plain(label, Cause::MagicLong)
}
