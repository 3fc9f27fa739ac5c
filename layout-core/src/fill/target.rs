//! A field that is written with what has been worked out.

use crate::bits::{self, Declared, Lens};
use crate::cast::{copy, many, many_mut};
use crate::error::{Cause, Error, Label};
use crate::layout::width::fits;
use crate::layout::{FieldLayout, Place, Type};

/// A field of a run, at any depth.
#[derive(Clone, Copy)]
pub struct Unknown {
    place: Place,
    lens: Lens,
    signed: bool,
    storage: Storage,
}

#[derive(Clone, Copy)]
enum Storage {
    Whole,
    Flag,
    Pieces(&'static FieldLayout, Place),
    Digits(fn(&[u8]) -> Option<(i128, usize)>, fn(i128, &mut [u8]) -> Option<usize>),
    /// No number is stored there, as in an enum, so it is left as it is.
    Other,
}

impl Unknown {
    /// The field at `P`, or with a `path` one inside that.
    #[must_use]
    pub const fn of<P: Declared>(path: &str, label: &'static Label) -> Self {
        let (field, outer, mut place) = match P::FIELD.ty.layout() {
            Some(inner) if !path.is_empty() => match inner.find_in(P::PLACE.holding(inner), path.as_bytes()) {
                Some(found) => (found.field, found.outer, found.place),
                None => return Self { place: P::PLACE, lens: *P::LENS, signed: false, storage: Storage::Other },
            },
            _ => (P::FIELD, P::OUTER, P::OUTER.field(P::FIELD)),
        };
        let storage = match (&field.framing.codec, field.ty, field.ty.leaf()) {
            (Some(codec), ..) => Storage::Digits(codec.read, codec.write),
            (_, Type::Array { element: Type::Int { bits: 8, signed: false }, len: len @ 1..16 }, _)
                if field.bit_span == 8 * len as u64 =>
            {
                place.width = 8 * len;
                Storage::Whole
            }
            (_, Type::Array { .. }, _) => Storage::Other,
            (.., Type::Bool) => Storage::Flag,
            (.., Type::Int { .. } | Type::Size { .. }) if field.pieces.is_empty() => Storage::Whole,
            (.., Type::Int { .. } | Type::Size { .. }) => Storage::Pieces(field, outer),
            _ => Storage::Other,
        };
        let signed = if let Some(codec) = &field.framing.codec { codec.ty.is_signed() } else { field.ty.is_signed() };
        Self { place, lens: Lens::exact(place, label), signed, storage }
    }

    /// Writes a solution, if there is one. A length that would be negative is left for `encode` to refuse.
    #[folded]
    pub fn set(&self, bytes: &mut [u8], value: Option<i128>) -> Result<(), Error> {
        let Some(value) = value.map(|value| if self.signed { value } else { value.max(0) }) else { return Ok(()) };
        let width = if matches!(self.storage, Storage::Flag) { 1 } else { self.lens.width() };
        match self.storage {
            Storage::Other => {}
            Storage::Digits(read, write) => {
                let digits = many_mut(bytes, self.lens.offset(), width / 8);
                digits.fill(0);
                if write(value, digits).and_then(|_| read(digits)).is_none_or(|(stored, _)| stored != value) {
                    return Err(Error::wide(self.lens.label, Cause::NoDigits, value, width / 8));
                }
            }
            _ if !fits(value, width, self.signed) => {
                return Err(Error::wide(
                    self.lens.label,
                    if self.signed { Cause::Signed } else { Cause::Unsigned },
                    value,
                    width,
                ));
            }
            Storage::Pieces(field, outer) => bits::write_field(bytes, outer, field, value as u128),
            Storage::Whole | Storage::Flag => self.lens.write(bytes, value as u128),
        }
        Ok(())
    }

    /// Writes whether an optional field is there, if this is a `bool`.
    #[folded]
    pub fn set_flag(&self, bytes: &mut [u8], holds: bool) {
        if matches!(self.storage, Storage::Flag) {
            self.lens.write(bytes, holds.into());
        }
    }

    /// The same field of whole bytes, at the front of its own.
    #[folded]
    pub(super) const fn alone(&self) -> Self {
        Self { lens: Lens::exact(Place { bit: 0, ..self.place }, self.lens.label), ..*self }
    }

    /// Writes bits that are known to fit.
    #[folded]
    pub(super) fn set_bits(&self, bytes: &mut [u8], bits: u128) {
        self.lens.write(bytes, bits);
    }

    /// The stored number, of a field in one piece.
    #[folded]
    pub(super) fn get(&self, bytes: &[u8]) -> Option<u128> {
        match self.storage {
            Storage::Digits(read, _) => Some(read(many(bytes, self.lens.offset(), self.lens.width() / 8))?.0 as u128),
            _ => Some(self.lens.read(bytes, false)),
        }
    }
}

/// Writes the `magic` of the field at `P`.
#[folded]
pub fn fill_magic<P: Declared>(bytes: &mut [u8]) {
    let (magic, leaves, step) =
        const { (P::FIELD.default.unwrap(), P::FIELD.ty.leaves() as usize, P::FIELD.ty.step()) };
    let rows = if const { P::FIELD.bit_span == P::FIELD.bit_width * P::FIELD.ty.leaves() } { 1 } else { leaves };
    if let Some(all) = const { P::FIELD.default.unwrap().bytes() } {
        let len = all.len() / rows;
        (0..rows)
            .for_each(|row| copy(many_mut(bytes, P::LENS.leaf(row, step).offset(), len), many(all, row * len, len), 0));
    } else if leaves == 1 {
        P::LENS.write(
            bytes,
            const { if let Some(number) = P::FIELD.default.unwrap().number(0) { number as u128 } else { 0 } },
        );
    } else {
        (0..leaves).for_each(|index| P::LENS.leaf(index, step).write(bytes, magic.number(index).unwrap_or(0) as u128));
    }
}
