//! The bytes of `new()`: every `default` and `magic` in its place.

use crate::bits::{self, Lens};
use crate::cast::{Plain, bytes_of_mut, zeroed};
use crate::layout::{FieldLayout, Kind, Layout, Place, Type};

/// Writes every `default` and `magic` of a layout, and of those inside it, into zeroed bytes.
pub(crate) const fn fill_defaults(layout: &Layout, place: Place, bytes: &mut [u8]) {
    if !layout.facts.defaults || layout.facts.broken || matches!(layout.kind, Kind::Tagged) {
        return;
    }
    if layout.default != 0 {
        bits::write(bytes, place, layout.default);
    }
    // What the fields' types bring comes first, so that a value written on an alias or on another
    // member of a union wins.
    let (outer, mut fields) = (place.holding(layout), layout.fields);
    while let [field, later @ ..] = fields {
        if !field.alias && field.pieces.is_empty() {
            fill_nested(&field.ty, outer.field(field), bytes);
        }
        fields = later;
    }
    fields = layout.fields;
    while let [field, later @ ..] = fields {
        fill_own(field, outer, bytes);
        fields = later;
    }
    // Only now are the tags known.
    fields = layout.fields;
    while let [field, later @ ..] = fields {
        if let (Some(union), Some(tag), false) = (field.ty.layout(), layout.tag_of(field, outer, bytes), field.alias) {
            if let Some(variant) = union.variant(tag) {
                fill_nested(&variant.ty, outer.field(field).holding(union).field(variant), bytes);
            }
        }
        fields = later;
    }
    // A tag may be an alias inside its union, where the variant has just been written.
    fields = if layout.facts.tagged { layout.fields } else { &[] };
    while let [field, later @ ..] = fields {
        fill_own(field, outer, bytes);
        fields = later;
    }
}

pub(crate) const fn fill_nested(ty: &Type, place: Place, bytes: &mut [u8]) {
    let Some(child) = ty.leaf().layout() else { return };
    let mut index = 0;
    while child.facts.defaults && child.bits != 0 && index < ty.leaves() as usize {
        fill_defaults(child, place.leaf(index, ty.step()), bytes);
        index += 1;
    }
}

pub(crate) const fn fill_own(field: &FieldLayout, outer: Place, bytes: &mut [u8]) {
    let Some(value) = field.default else { return };
    // An alias past the end has an error of its own.
    if field.alias && field.bit_offset + field.bit_span > field.run_size as u64 * 8 {
        return;
    }
    match value.number(0) {
        Some(number) if !field.pieces.is_empty() => bits::write_field(bytes, outer, field, number as u128),
        _ => value.store(bytes, &Lens::unnamed(outer.field(field)), field.ty.step()),
    }
}

/// The value of `new()`, for a layout that lies at `place` in a `T`.
pub(crate) const fn initial<T: Plain>(layout: &Layout, place: Place) -> T {
    let mut value = zeroed();
    fill_defaults(layout, place, bytes_of_mut(&mut value));
    value
}
