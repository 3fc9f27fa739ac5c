//! Checking a field against its `magic`.

use crate::bits::Declared;
use crate::cast::many;
use crate::error::{Cause, Error, Label};
use crate::layout::width::ones;

/// Refuses a field that does not hold its `magic`.
#[folded]
pub fn check_magic<P: Declared>(bytes: &[u8]) -> Result<(), Error> {
    let (at, label) = (P::LENS, P::LABEL);
    let wrong = |found: u128, expected: u128| match (u64::try_from(found), u64::try_from(expected)) {
        (Ok(found), Ok(expected)) => Error::new(label, Cause::MagicNumber, [found, expected, 0]),
        _ => different_bytes(label, &found.to_be_bytes(), &expected.to_be_bytes()),
    };
    let mask = const { ones(P::PLACE.width) };
    if let Some(number) = const { single_magic::<P>() } {
        let (found, expected) = (at.read(bytes, false), number as u128 & mask);
        return if found == expected { Ok(()) } else { Err(wrong(found, expected)) };
    }
    let magic = const { P::FIELD.default.unwrap() };
    let (leaves, step) = const { (P::FIELD.ty.leaves() as usize, P::FIELD.ty.step()) };
    if let Some(expected) = const { P::FIELD.default.unwrap().bytes() } {
        // Elements of whole bytes lie side by side, unless there is a stride.
        let rows = if const { P::FIELD.bit_span == P::FIELD.bit_width * P::FIELD.ty.leaves() } { 1 } else { leaves };
        let len = expected.len() / rows;
        return (0..rows).try_for_each(|row| {
            let found = many::<u8>(bytes, at.leaf(row, step).offset(), len);
            let expected = many::<u8>(expected, row * len, len);
            if found == expected { Ok(()) } else { Err(different_bytes(label, found, expected)) }
        });
    }
    (0..leaves).try_for_each(|index| {
        let found = at.leaf(index, step).read(bytes, false);
        let expected = magic.number(index).unwrap_or(0) as u128 & mask;
        if found == expected { Ok(()) } else { Err(wrong(found, expected)) }
    })
}

const fn single_magic<P: Declared>() -> Option<i128> {
    if P::FIELD.ty.leaves() == 1 { P::FIELD.default.unwrap().number(0) } else { None }
}

#[inline]
fn different_bytes(label: &'static Label, found: &[u8], expected: &[u8]) -> Error {
    if found.len() <= 8 {
        let pack = |bytes: &[u8]| bytes.iter().rev().fold(0, |packed, byte| packed << 8 | u64::from(*byte));
        return Error::new(label, Cause::MagicBytes, [pack(found), pack(expected), found.len() as u64]);
    }
    let (index, (found, expected)) =
        found.iter().zip(expected).enumerate().find(|(_, (a, b))| a != b).unwrap_or((0, (&0, &0)));
    Error::new(label, Cause::MagicLong, [u64::from(*found), u64::from(*expected), index as u64])
}
