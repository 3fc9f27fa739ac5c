//! Whether all that one layout declares is in another too.

use super::{Outline, Stretch};
use crate::layout::compare::{same_bounds, same_ranges, same_tag, same_type};
use crate::layout::{Extent, FieldLayout, Found, Kind, Layout, Place, Type, same_text};
use crate::placement::text::fail_build;

/// The two layouts of one assertion.
#[derive(Clone, Copy)]
struct Pair<'a> {
    new: &'a Layout,
    old: &'a Layout,
    /// Whether a field may have another name in `new`, as C's common initial sequence allows.
    by_position: bool,
    /// Whether the fields at hand lie in a part that no length bounds, and that other fields follow.
    followed: bool,
}

/// `assert_extends!`
#[track_caller]
pub const fn check_extends(new: &Layout, old: &Layout) {
    Pair { new, old, by_position: false, followed: false }.check();
}

/// `assert_starts_with!`
#[track_caller]
pub const fn check_starts_with(whole: &Layout, prefix: &Layout) {
    Pair { new: whole, old: prefix, by_position: true, followed: false }.check();
}

/// `assert_same_layout!`, for two descriptions and no list of fields.
#[track_caller]
pub const fn check_same(left: &Layout, right: &Layout) {
    check_extends(left, right);
    check_extends(right, left);
    Outline::of(left).check_same(Outline::of(right));
}

const fn fields_of(ty: &Type) -> Option<&'static Layout> {
    match ty.leaf().layout() {
        Some(Layout { kind: Kind::Enum { .. }, .. }) | None => None,
        layout => layout,
    }
}

/// The same bits in little-endian numbering, where the order makes no difference to them.
pub(super) const fn plain(place: Place, ty: &Type) -> Place {
    let in_one_byte = place.bit % 8 + place.width <= 8 && place.stride % 8 == 0;
    let is_bytes = matches!(ty.leaf(), Type::Ipv4 | Type::Ipv6 | Type::Str { .. } | Type::Unit);
    match place.big {
        true if is_bytes || place.width == 0 => Place { big: false, ..place },
        true if in_one_byte => Place { bit: place.bit / 8 * 8 + 8 - place.bit % 8 - place.width, big: false, ..place },
        _ => place,
    }
}

impl Pair<'_> {
    #[track_caller]
    const fn check(self) {
        self.check_fields(self.new, self.new.root(), self.old, self.old.root());
        self.check_values(self.new.name, self.new, self.old);
        if matches!(self.old.kind, Kind::Enum { .. }) && self.new.bits != self.old.bits {
            self.changed(self.old.name, "another width");
        }
        // C lets the later fields of a struct use the tail padding of its initial sequence.
        if self.new.size < self.old.size && !self.by_position {
            fail_build!(
                "`{}` is {} bytes, expected at least {} as in `{}`",
                Text(self.new.name),
                Number(self.new.size as u64),
                Number(self.old.size as u64),
                Text(self.old.name)
            );
        }
    }

    #[track_caller]
    const fn check_fields(self, new: &Layout, new_outer: Place, old: &Layout, old_outer: Place) {
        let mut fields = old.fields;
        while let [field, later @ ..] = fields {
            fields = later;
            let place = old_outer.field(field);
            match (new.find_in(new_outer, field.name.as_bytes()), fields_of(&field.ty)) {
                _ if field.reserved => {}
                (_, Some(child)) if field.flatten => self.check_fields(new, new_outer, child, place.holding(child)),
                (Some(found), _) => {
                    let is_unbounded =
                        matches!(field.extent, Extent::Own) || (self.followed && matches!(old.kind, Kind::Tagged));
                    let followed = is_unbounded && (self.followed || !later.is_empty());
                    Self { followed, ..self }.check_field(&found, field, old_outer);
                }
                (None, Some(child)) if self.by_position && field.ty.layout().is_some() => {
                    self.check_fields(&Layout { fields: &[], ..*new }, new_outer, child, place.holding(child));
                }
                (None, _) if self.by_position && holds(self.new, self.new.root(), field, place) => {}
                (None, _) if self.by_position => fail_build!(
                    "`{}` has `{}` at byte {}, but `{}` has no field of that type and order there",
                    Text(self.old.name),
                    Text(field.name),
                    Number(place.bit as u64 / 8),
                    Text(self.new.name)
                ),
                (None, _) => fail_build!(
                    "`{}` has `{}`, but `{}` does not",
                    Text(self.old.name),
                    Text(field.name),
                    Text(self.new.name)
                ),
            }
        }
    }

    #[track_caller]
    const fn check_field(self, found: &Found, old: &FieldLayout, old_outer: Place) {
        let (name, nested) = (old.name, (fields_of(found.ty), fields_of(&old.ty)));
        let (old_place, is_fixed) = (old_outer.field(old), matches!(old.extent, Extent::Fixed));
        let same_run = found.field.run == old.run && matches!(found.field.extent, Extent::Fixed) == is_fixed;
        let same_count = found.ty.leaves() == old.ty.leaves() && found.place.stride == old_place.stride;
        if let (Some(new), Some(old_child)) = nested {
            self.check_fields(new, found.place.holding(new), old_child, old_place.holding(old_child));
            if self.followed && !old.shrink && !same_length(new, old_child) {
                self.changed(name, "another size, which moves what follows it,");
            }
        } else {
            let (is, was) = (plain(found.place, found.ty), plain(old_place, &old.ty));
            if is.bit != was.bit || is.width != was.width {
                stretch(self.new, name, found.place).check_same(stretch(self.old, name, old_place));
            }
            // A variable field has no width, by which `plain` could tell whether its order matters.
            let is_alike = same_kind(found.ty.leaf(), false, old.ty.leaf(), false);
            let is_reordered =
                !is_fixed && is_alike && !same_kind(found.ty.leaf(), found.place.big, old.ty.leaf(), old_place.big);
            if is.bit != was.bit || is.big != was.big || is_reordered || !same_pieces(found, old, old_outer) {
                self.changed(name, "another byte order");
            }
            match (found.ty.leaf().layout(), old.ty.leaf().layout()) {
                (Some(new), Some(old)) if nested.0.is_none() && nested.1.is_none() => self.check_values(name, new, old),
                _ if is_alike => {}
                _ => self.changed(name, "another type"),
            }
        }
        if !same_count {
            self.changed(name, "another number of elements, or another distance between them,");
        } else if !same_run || !same_ranges(found.field, old) {
            self.changed(name, "other pieces, other tags or another place among the variable fields");
        } else if !same_bounds(found.field, old) || !same_tag(found.field, old) {
            self.changed(name, "another `len`, `count`, `when`, `align` or `tag`");
        }
    }

    #[track_caller]
    const fn changed(self, name: &str, what: &str) -> ! {
        fail_build!(
            "`{}` has {} in `{}` than in `{}`",
            Text(name),
            Text(what),
            Text(self.new.name),
            Text(self.old.name)
        )
    }

    #[track_caller]
    const fn check_values(self, name: &str, new: &Layout, old: &Layout) {
        let mut wanted = old.values;
        'wanted: while let [value, later @ ..] = wanted {
            wanted = later;
            let mut offered = new.values;
            while let [other, rest @ ..] = offered {
                if other.value == value.value && same_text(other.name.as_bytes(), value.name.as_bytes()) {
                    continue 'wanted;
                }
                offered = rest;
            }
            fail_build!(
                "`{}` has the value `{}` = {} in `{}`, but not in `{}`",
                Text(name),
                Text(value.name),
                Signed(value.value),
                Text(self.old.name),
                Text(self.new.name)
            );
        }
    }
}

const fn stretch(owner: &Layout, path: &'static str, place: Place) -> Stretch {
    Stretch { owner: owner.name, path, start: place.bit as u64, len: place.width as u64, spread: None }
}

/// Whether the same bytes make two records as long, given that the new one has all the fields of the old.
const fn same_length(new: &Layout, old: &Layout) -> bool {
    new.size == old.size && new.padded_to == old.padded_to && variable_fields(new.fields) == variable_fields(old.fields)
}

const fn variable_fields(mut fields: &[FieldLayout]) -> usize {
    let mut count = 0;
    while let [field, later @ ..] = fields {
        (count, fields) = (count + !matches!(field.extent, Extent::Fixed) as usize, later);
    }
    count
}

/// Whether the pieces that both fields have lie in the same bits. Their numbers alone do not tell.
const fn same_pieces(found: &Found, old: &FieldLayout, old_outer: Place) -> bool {
    let (mut index, count) = (0, if same_ranges(found.field, old) { old.pieces.len() } else { 0 });
    while index < count {
        let is = plain(found.outer.piece(found.field, index), found.ty);
        let was = plain(old_outer.piece(old, index), &old.ty);
        if is.bit != was.bit || is.big != was.big {
            return false;
        }
        index += 1;
    }
    true
}

/// Whether two innermost types are alike, as far as const code can see.
const fn same_kind(new: &Type, new_big: bool, old: &Type, old_big: bool) -> bool {
    match (new, old) {
        (Type::List(new), Type::List(old)) => same_kind(new, new_big, old, old_big),
        (Type::Bytes, Type::Bytes) | (Type::CStr, Type::CStr) | (Type::Link(_), Type::Link(_)) => true,
        _ => same_type(new, new_big, old, old_big),
    }
}

/// Whether `layout` has a field like `wanted` at `place`, under any name and at any depth.
const fn holds(layout: &Layout, outer: Place, wanted: &FieldLayout, place: Place) -> bool {
    let (mut fields, goal) = (layout.fields, plain(place, &wanted.ty));
    while let [field, later @ ..] = fields {
        fields = later;
        let (own, is_fixed) = (outer.field(field), field.run == 0 && !field.reserved);
        let here = plain(own, &field.ty);
        let same_place =
            here.bit == goal.bit && here.width == goal.width && here.stride == goal.stride && here.big == goal.big;
        if is_fixed && same_place && same_ranges(field, wanted) && same_type(&field.ty, false, &wanted.ty, false) {
            return true;
        }
        if let (true, Some(child)) = (is_fixed, field.ty.layout()) {
            if holds(child, own.holding(child), wanted, place) {
                return true;
            }
        }
    }
    false
}
