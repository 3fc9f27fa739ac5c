//! Reading and writing the bits at a [`Place`].
//!
//! All of it goes through a [`Lens`]. An accessor's is a constant, so an optimised build is left with a
//! load, a shift and a mask. Code that follows a layout at run time makes one as it goes.

mod constant;
mod declared;
mod lens;
mod number;
mod window;

pub use declared::{AsLens, Declared, In, PieceOf, lens_of};
pub use lens::Lens;
pub use number::{get, get_signed, join, or_refuse, scatter, set, set_signed, store, try_set, try_set_signed};
pub(crate) use number::{misfit, try_write};

use crate::layout::{FieldLayout, Place};

/// Reads up to 128 bits.
pub(crate) const fn read(bytes: &[u8], place: Place) -> u128 {
    Lens::unnamed(place).read(bytes, false)
}

/// Writes the lowest bits of `raw`.
pub(crate) const fn write(bytes: &mut [u8], place: Place, raw: u128) {
    Lens::unnamed(place).write(bytes, raw);
}

/// Reads a scalar field of the layout at `outer`, with its pieces joined.
pub(crate) const fn read_field(bytes: &[u8], outer: Place, field: &FieldLayout) -> u128 {
    if field.pieces.is_empty() {
        return read(bytes, outer.field(field));
    }
    let (mut raw, mut index) = (0, field.pieces.len());
    while index > 0 {
        index -= 1;
        raw = join(raw, &Lens::unnamed(outer.piece(field, index)), bytes);
    }
    raw
}

/// Writes the lowest bits of `raw` to such a field.
pub(crate) const fn write_field(bytes: &mut [u8], outer: Place, field: &FieldLayout, mut raw: u128) {
    if field.pieces.is_empty() {
        return write(bytes, outer.field(field), raw);
    }
    let mut index = 0;
    while index < field.pieces.len() {
        raw = scatter(raw, &Lens::unnamed(outer.piece(field, index)), bytes);
        index += 1;
    }
}
