//! A field with `checksum`.

use super::Unknown;
use crate::bits::Declared;
use crate::checksum::Checksum;
use crate::codec::MAX_LEN;
use crate::error::{Cause, Error};
use crate::layout::FieldLayout;
use crate::placement::text::fail_build;
use crate::wire::{cut, cut_mut};

/// Where, in its record, a checksum's bytes start and end, and where the run that holds its field starts.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "see the struct")]
pub struct Covered {
    pub start: usize,
    pub end: usize,
    pub run: usize,
}

/// For the layout.
#[must_use]
pub fn builtin_checksum(checksum: &impl Checksum) -> Option<&'static str> {
    checksum.builtin()
}

/// Whether a field of fixed size has a checksum inside it, at any depth.
#[must_use]
pub const fn holds_checksum(field: &FieldLayout) -> bool {
    let mut fields = if let Some(inner) = field.ty.leaf().layout() { inner.fields } else { &[] };
    while let [inner, rest @ ..] = fields {
        if inner.framing.checksum.is_some() || holds_checksum(inner) {
            return true;
        }
        fields = rest;
    }
    false
}

/// Fails the build unless the field at `P` can hold any value of the checksum.
#[folded]
pub fn sum_fits<C: Checksum, P: Declared>(checksum: &C) -> &C {
    const {
        let (width, needed) = (P::FIELD.bit_width, size_of::<C::Output>() as u64 * 8);
        if P::FIELD.framing.codec.is_none() && width < needed {
            fail_build!(
                "`{}` has {} bits, but its checksum has {}; widen it",
                Text(P::FIELD.name),
                Number(width),
                Number(needed)
            );
        }
    }
    checksum
}

#[folded]
fn compute<C: Checksum, P: Declared>(checksum: &C, record: &[u8], at: Covered) -> C::Output {
    let (own, size) = (at.run.wrapping_add(const { P::FIELD.offset() }), const { (P::FIELD.bit_span / 8) as usize });
    let covered = cut(cut(record, at.end).0, at.start).1;
    if own < at.start || own >= at.end {
        return checksum.compute(&[covered]);
    }
    let (before, rest) = cut(covered, own - at.start);
    checksum.compute(&[before, cut(&const { [C::FILL; MAX_LEN] }, size).0, cut(rest, size).1])
}

#[folded]
fn field<P: Declared>() -> &'static Unknown {
    const { &Unknown::of::<P>("", P::LABEL) }
}

/// Turns a checksum into the number that its field holds, or back.
#[folded]
fn in_order<C: Checksum, P: Declared>(value: u128) -> u128 {
    if const { C::IS_BIG_ENDIAN && !P::PLACE.big && P::FIELD.bit_span == 16 && P::FIELD.framing.codec.is_none() } {
        return (value as u16).swap_bytes().into();
    }
    value
}

/// Refuses a record whose field at `P` does not hold its checksum.
#[folded]
pub fn check_sum<C: Checksum, P: Declared>(checksum: &C, record: &[u8], at: Covered) -> Result<(), Error> {
    let (computed, stored) =
        (compute::<C, P>(sum_fits::<C, P>(checksum), record, at), field::<P>().get(cut(record, at.run).1));
    match stored.and_then(|stored| in_order::<C, P>(stored).try_into().ok()) {
        Some(stored) if checksum.accepts(stored, computed) => Ok(()),
        _ => Err(Error::new(
            P::LABEL,
            Cause::Checksum,
            [stored.unwrap_or(0) as u64, in_order::<C, P>(computed.into()) as u64, 0],
        )),
    }
}

/// `x_is_valid()`
#[folded]
pub fn is_right_sum(check: impl FnOnce() -> Result<(), Error>) -> bool {
    check().is_ok()
}

/// Writes the checksum to the field at `P`.
#[folded]
pub fn update_sum<C: Checksum, P: Declared>(checksum: &C, record: &mut [u8], at: Covered) -> Result<(), Error> {
    let checksum = sum_fits::<C, P>(checksum);
    if const { P::FIELD.framing.codec.is_some() } {
        // Digits may be too few, and must then stay as they were.
        let (computed, mut digits) = (compute::<C, P>(checksum, record, at).into() as i128, [0; MAX_LEN]);
        let size = const { (P::FIELD.bit_span / 8) as usize };
        field::<P>().alone().set(&mut digits, Some(computed))?;
        let own = cut_mut(record, at.run.wrapping_add(const { P::FIELD.offset() })).1;
        own.iter_mut().zip(cut(&digits, size).0).for_each(|(to, from)| *to = *from);
        return Ok(());
    }
    let (own, size) = (at.run.wrapping_add(const { P::FIELD.offset() }), const { (P::FIELD.bit_span / 8) as usize });
    if let Some(own) = record.get_mut(own..own.wrapping_add(size)) {
        own.fill(C::FILL);
    }
    let computed = checksum.compute(&[cut(cut(record, at.end).0, at.start).1]).into();
    if let Some(own) = record.get_mut(own..own.wrapping_add(size)) {
        field::<P>().alone().set_bits(own, in_order::<C, P>(computed));
    }
    Ok(())
}
