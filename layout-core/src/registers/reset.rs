//! A register's value after a reset.

use crate::bits::{self, Lens};
use crate::layout::width::ones;
use crate::layout::{FieldLayout, Place, Type};
use crate::reflect::defaults::{fill_defaults, fill_nested};

/// Writes the reset value of a burst, a record or a wide word into zeroed bytes. Its first element lies at `place`.
pub(super) const fn fill_reset(ty: &Type, register: Option<&FieldLayout>, place: Place, bytes: &mut [u8]) {
    let Some(FieldLayout { default: Some(value), .. }) = register else { return fill_nested(ty, place, bytes) };
    let Some(number) = value.shared_number() else {
        return value.store(bytes, &Lens::unnamed(place), 1);
    };
    let mut index = 0;
    while index < ty.leaves() as usize {
        bits::write(bytes, place.leaf(index, 1), number as u128);
        index += 1;
    }
}

/// The `default` of a register of `size` bytes, or else its word's.
pub(super) const fn reset_value(ty: &Type, register: Option<&FieldLayout>, size: usize) -> u64 {
    match (register, ty.layout()) {
        (Some(FieldLayout { default: Some(value), .. }), _) => match value.shared_number() {
            Some(number) => (number as u128 & ones(size * 8)) as u64,
            None => panic!("the elements of this array have different defaults; `store` the record's `new()` instead"),
        },
        (_, Some(word)) => {
            let mut bytes = [0; 8];
            fill_defaults(word, Place::whole(size * 8, false), &mut bytes);
            u64::from_le_bytes(bytes)
        }
        _ => 0,
    }
}
