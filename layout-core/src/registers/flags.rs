//! Where a register has the flags on which a write acts.

use crate::bits;
use crate::layout::{Access, Place, Type};

/// Sets the bits of a word's or a record's fields that have this access, at any depth.
pub(super) const fn mark_flags(ty: &Type, place: Place, access: Access, bytes: &mut [u8]) {
    let Some(layout) = ty.leaf().layout() else { return };
    let (outer, mut fields) = (place.holding(layout), layout.fields);
    while let [field, later @ ..] = fields {
        let (is_flag, mut index) = (field.access as u8 == access as u8, 0);
        while index < field.ty.leaves() as usize {
            let place = outer.field(field).leaf(index, field.ty.step());
            match (is_flag, field.pieces.is_empty()) {
                (true, true) => bits::write(bytes, place, u128::MAX),
                (true, false) => bits::write_field(bytes, outer, field, u128::MAX),
                (false, true) => mark_flags(&field.ty, place, access, bytes),
                // A word cannot be in pieces, so there are no fields inside.
                (false, false) => {}
            }
            index += 1;
        }
        fields = later;
    }
}
