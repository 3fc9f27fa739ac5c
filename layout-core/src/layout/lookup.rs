//! Finding a field by its name or path, in const code.

use super::framing::tag_named;
use super::place::Place;
use super::{FieldLayout, Kind, Layout, Type};
use crate::Endian;

/// A field found by [`Layout::find`], with its position in the layout that was searched.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The field, as its own parent describes it.
    pub field: &'static FieldLayout,
    /// The type at the end of the path: the field's, or that of one of its elements.
    pub ty: &'static Type,
    /// The first bit, from the start of the layout that was searched.
    ///
    /// A field of a word inside a record is counted as the record's bits are, in the word's byte
    /// order. A layout with `endian = generic` is searched as if it were little-endian.
    pub bit_offset: u64,
    /// The width of the value; for an array, of one innermost element.
    pub bit_width: u64,
    /// The byte order in which the value is stored.
    pub endian: Endian,
    /// Whether the position is the same for all data. If not, it counts from the start of a run.
    pub fixed: bool,
    /// The outer of the field's parent, and the place of the value.
    pub(crate) outer: Place,
    pub(crate) place: Place,
}

impl Found {
    /// The byte that holds the first bit.
    #[must_use]
    pub const fn offset(&self) -> usize {
        (self.bit_offset / 8) as usize
    }
}

impl Layout {
    /// The field of this layout that has this name.
    #[must_use]
    pub const fn field(&self, name: &str) -> Option<&'static FieldLayout> {
        self.own_field(name.as_bytes())
    }

    /// The field with this name or path, such as `flags`, `header.flags` or `points[2].x`.
    ///
    /// A name also finds the fields of flattened members.
    ///
    /// ```
    /// use layout_core::Overlay;
    ///
    /// #[derive(Overlay)]
    /// #[overlay(endian = big)]
    /// struct Point { x: u16, y: u16 }
    ///
    /// #[derive(Overlay)]
    /// #[overlay(endian = big)]
    /// struct Line { id: u8, ends: [Point; 2] }
    ///
    /// const LAST: usize = Line::LAYOUT.find("ends[1].y").unwrap().offset();
    /// assert_eq!(LAST, 7);
    /// ```
    #[must_use]
    pub const fn find(&self, path: &str) -> Option<Found> {
        self.find_in(self.root(), path.as_bytes())
    }

    /// The outer of the layout on its own.
    pub(crate) const fn root(&self) -> Place {
        // A word keeps its own numbering, which for `msb0` is that of a big-endian record.
        let big = matches!((self.kind, self.endian), (Kind::Word { msb0: true }, _) | (_, Some(Endian::Big)));
        Place::whole(self.bits as usize, big).holding(self)
    }

    /// The byte offset of the field with this name or path, if it is the same for all data.
    #[must_use]
    pub const fn offset_of(&self, path: &str) -> Option<usize> {
        match self.find(path) {
            Some(found) if found.fixed => Some(found.offset()),
            _ => None,
        }
    }

    /// The variant of a tagged union that this tag selects.
    #[must_use]
    pub const fn variant(&self, tag: i128) -> Option<&'static FieldLayout> {
        let (mut variants, mut other) = (self.fields, None);
        while let [variant, later @ ..] = variants {
            let mut ranges = variant.tags;
            if ranges.is_empty() && matches!(self.kind, Kind::Tagged) {
                other = Some(variant);
            }
            while let [range, rest @ ..] = ranges {
                if range.first <= tag && tag <= range.last {
                    return Some(variant);
                }
                ranges = rest;
            }
            variants = later;
        }
        other
    }

    /// The variant of a tagged union that a tag of bytes or text selects.
    #[must_use]
    pub fn variant_named(&self, name: &[u8]) -> Option<&'static FieldLayout> {
        self.variant(tag_named(self.fields.iter().flat_map(|variant| variant.framing.names), name))
    }

    /// The field that holds the tag of `union`. An array of bytes is read as one number, first byte highest.
    pub(crate) const fn find_tag(&self, outer: Place, union: &FieldLayout) -> Option<Found> {
        let Some(path) = union.tag else { return None };
        let Some(mut found) = self.find_in(outer, path.as_bytes()) else { return None };
        if let Type::Array { len, .. } = found.ty {
            (found.place.width, found.place.big) = (found.place.width.saturating_mul(*len), true);
        }
        Some(found)
    }

    const fn own_field(&self, name: &[u8]) -> Option<&'static FieldLayout> {
        let mut fields = self.fields;
        while let [field, later @ ..] = fields {
            if same_text(field.name.as_bytes(), name) {
                return Some(field);
            }
            fields = later;
        }
        None
    }

    pub(crate) const fn find_in(&self, outer: Place, path: &[u8]) -> Option<Found> {
        let mut end = 0;
        while end < path.len() && path[end] != b'.' && path[end] != b'[' {
            end += 1;
        }
        let (name, rest) = path.split_at(end);
        if let Some(field) = self.own_field(name) {
            return descend(outer, field, rest);
        }
        let mut fields = self.fields;
        while let [field, later @ ..] = fields {
            if let (true, Some(child)) = (field.flatten, field.ty.layout()) {
                if let Some(mut found) = child.find_in(outer.field(field).holding(child), path) {
                    found.fixed &= field.run == 0;
                    return Some(found);
                }
            }
            fields = later;
        }
        None
    }
}

/// Follows the indices and names in `rest` down from `field`.
const fn descend(outer: Place, field: &'static FieldLayout, mut rest: &[u8]) -> Option<Found> {
    let (mut ty, mut place) = (&field.ty, outer.field(field));
    while let [b'[', digits @ ..] = rest {
        let Type::Array { element, len } = ty else { return None };
        let Some((index, after)) = index(digits) else { return None };
        if index >= *len {
            return None;
        }
        (ty, place, rest) = (element, place.element(index, element.step()), after);
    }
    match (rest, ty.layout()) {
        ([], _) => Some(Found {
            field,
            ty,
            bit_offset: place.bit as u64,
            bit_width: field.bit_width,
            endian: if place.big { Endian::Big } else { Endian::Little },
            fixed: field.run == 0,
            outer,
            place,
        }),
        ([b'.', path @ ..], Some(child)) => match child.find_in(place.holding(child), path) {
            Some(found) => Some(Found { fixed: found.fixed && field.run == 0, ..found }),
            None => None,
        },
        _ => None,
    }
}

/// Reads `12]`.
const fn index(mut text: &[u8]) -> Option<(usize, &[u8])> {
    let (mut value, len) = (0_usize, text.len());
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        value = value.saturating_mul(10).saturating_add((*digit - b'0') as usize);
        text = rest;
    }
    match text {
        [b']', rest @ ..] if text.len() < len => Some((value, rest)),
        _ => None,
    }
}

impl Type {
    /// For an array, the number of leaves in one element.
    pub(crate) const fn step(&self) -> usize {
        match self {
            Self::Array { element, .. } => element.leaves() as usize,
            Self::Ordered { ty, .. } => ty.step(),
            _ => 1,
        }
    }
}

pub(crate) const fn same_text(mut left: &[u8], mut right: &[u8]) -> bool {
    if left.len() != right.len() {
        return false;
    }
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
        if *a != *b {
            return false;
        }
        (left, right) = (left_rest, right_rest);
    }
    true
}
