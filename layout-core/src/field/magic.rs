//! Checking a field against its `magic`.

use crate::bits::position::{Locate, Position, Spot};
use crate::bits::{dynamic, ones};
use crate::cast::many;
use crate::error::{Cause, Error, Site};

/// Refuses a field that does not hold its `magic`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn check_magic<P: Position>(bytes: &[u8]) -> Result<(), Error> {
    let Spot { place, site, word } = Spot::of::<P>();
    let wrong = |found: u128, expected: u128| match (u64::try_from(found), u64::try_from(expected)) {
        (Ok(found), Ok(expected)) => Error::new(site, Cause::MagicNumber, [found, expected, 0]),
        _ => different_bytes(site, &found.to_be_bytes(), &expected.to_be_bytes()),
    };
    let mask = const { ones(P::WIDTH) };
    if let Some(number) = const { single_magic::<P>() } {
        let (found, expected) = (P::HERE.read(bytes), number as u128 & mask);
        return if found == expected { Ok(()) } else { Err(wrong(found, expected)) };
    }
    let magic = const { P::FIELD.default.unwrap() };
    let (leaves, step) = const { (P::FIELD.ty.leaves() as usize, P::FIELD.ty.step()) };
    if let Some(expected) = const { P::FIELD.default.unwrap().bytes() } {
        // Elements of whole bytes lie side by side, unless there is a stride.
        let rows = if const { P::FIELD.bit_span == P::FIELD.bit_width * P::FIELD.ty.leaves() } { 1 } else { leaves };
        let len = expected.len() / rows;
        return (0..rows).try_for_each(|row| {
            let found = many::<u8>(bytes, place.leaf(row, step).bit / 8, len);
            let expected = many::<u8>(expected, row * len, len);
            if found == expected { Ok(()) } else { Err(different_bytes(site, found, expected)) }
        });
    }
    (0..leaves).try_for_each(|index| {
        let found = dynamic::read_quickly(bytes, place.leaf(index, step), word);
        let expected = magic.number(index).unwrap_or(0) as u128 & mask;
        if found == expected { Ok(()) } else { Err(wrong(found, expected)) }
    })
}

const fn single_magic<P: Position>() -> Option<i128> {
    if P::FIELD.ty.leaves() == 1 { P::FIELD.default.unwrap().number(0) } else { None }
}

#[inline]
fn different_bytes(site: &'static Site, found: &[u8], expected: &[u8]) -> Error {
    if found.len() <= 8 {
        let pack = |bytes: &[u8]| bytes.iter().rev().fold(0, |packed, byte| packed << 8 | u64::from(*byte));
        return Error::new(site, Cause::MagicBytes, [pack(found), pack(expected), found.len() as u64]);
    }
    let (index, (found, expected)) =
        found.iter().zip(expected).enumerate().find(|(_, (a, b))| a != b).unwrap_or((0, (&0, &0)));
    Error::new(site, Cause::MagicLong, [u64::from(*found), u64::from(*expected), index as u64])
}
