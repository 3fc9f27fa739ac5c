//! Values as data: a field's `default`, and the bytes of `new()`.

use super::{FieldLayout, Kind, Layout, Type};
use crate::bits::{self, Lens};
use crate::cast::{many_mut, one};
use crate::layout::Place;
use crate::layout::width::{self};

/// The value of a `default` or `magic`: a number, an array of numbers, or bytes.
#[derive(Clone, Copy, Debug)]
pub struct Constant<'a>(Repr<'a>);

#[derive(Clone, Copy, Debug)]
enum Repr<'a> {
    /// An integer literal, given to a field of whatever type.
    Untyped(i128),
    /// The memory of a Rust value, which is a row of leaves.
    Memory(&'a [u8], Leaf),
}

/// How the innermost elements of a Rust value lie in its memory.
#[derive(Clone, Copy, Debug)]
pub struct Leaf {
    pub(crate) size: usize,
    /// Whether each is a number in the target's order, rather than bytes to be copied.
    pub(crate) number: bool,
    pub(crate) signed: bool,
}

impl Leaf {
    /// Where a row of them lies in memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn row(self) -> Place {
        Place::whole(self.size * 8, crate::Endian::NATIVE.is_big()).element(0, 1)
    }
}

/// An integer literal in a `default` or `magic`.
#[must_use]
pub const fn untyped(number: i128) -> Constant<'static> {
    Constant(Repr::Untyped(number))
}

impl<'a> Constant<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn of(memory: &'a [u8], leaf: Leaf) -> Self {
        Self(Repr::Memory(memory, leaf))
    }

    pub(crate) const fn is_untyped(&self) -> bool {
        matches!(self.0, Repr::Untyped(_))
    }

    /// The number, or that of an array's innermost element. A float gives its bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub const fn number(&self, index: usize) -> Option<i128> {
        match self.0 {
            Repr::Untyped(number) if index == 0 => Some(number),
            Repr::Memory(memory, leaf) if leaf.number && index < memory.len() / leaf.size => {
                Some(Lens::unnamed(leaf.row()).element(index, 1).read(memory, leaf.signed) as i128)
            }
            _ => None,
        }
    }

    /// The bytes of a value that has no byte order to apply: `[u8; N]`, text, an address, a view.
    #[must_use]
    pub const fn bytes(&self) -> Option<&'a [u8]> {
        match self.0 {
            Repr::Memory(memory, leaf) if !leaf.number => Some(memory),
            _ => None,
        }
    }

    /// The one number that it is, or that all its elements or bytes are.
    pub(crate) const fn shared_number(&self) -> Option<i128> {
        let first = self.element(0);
        let mut index = 1;
        while let (Some(first), Some(other)) = (first, self.element(index)) {
            if other != first {
                return None;
            }
            index += 1;
        }
        first
    }

    const fn element(&self, index: usize) -> Option<i128> {
        match self.bytes() {
            Some(bytes) if index < bytes.len() => Some(bytes[index] as i128),
            _ => self.number(index),
        }
    }

    /// The first number that `width` bits cannot hold.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn first_misfit(&self, width: usize, signed: bool) -> Option<i128> {
        if matches!(self.0, Repr::Memory(_, leaf) if width >= leaf.size * 8) {
            return None;
        }
        let mut index = 0;
        while let Some(number) = self.number(index) {
            if !width::fits(number, width, signed) {
                return Some(number);
            }
            index += 1;
        }
        None
    }

    /// Stores the value at `place`, where the outermost elements hold `step` leaves each.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn store(&self, bytes: &mut [u8], at: &Lens, step: usize) {
        let (memory, leaf) = match self.0 {
            Repr::Untyped(number) => return at.write(bytes, number as u128),
            Repr::Memory(memory, leaf) => (memory, leaf),
        };
        let mut index = 0;
        while index * leaf.size < memory.len() {
            let at = at.leaf(index, step);
            match self.number(index) {
                Some(number) => at.write(bytes, number as u128),
                None => copy(many_mut(bytes, at.offset(), leaf.size), memory, index * leaf.size),
            }
            index += 1;
        }
    }
}

/// `copy_from_slice`, which is not const in Rust 1.85.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn copy(to: &mut [u8], from: &[u8], offset: usize) {
    let mut index = 0;
    while index < to.len() {
        to[index] = *one(from, offset + index);
        index += 1;
    }
}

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
