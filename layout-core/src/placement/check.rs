//! The checks that fail the build. The derive calls them from consts that carry the user's spans.

use super::text::fail_build;
use super::{Plan, Shape, Spec, max, min, spec};
use crate::layout::{Access, FieldLayout, Kind, Layout, Piece, Type, width};

/// Reports the first thing that is wrong with one field. Returns the layout, without its fields, and the field.
#[track_caller]
pub const fn check_field(plan: &Plan, index: usize) -> (&Layout, &FieldLayout) {
    let (spec, layout) = (&plan.specs[index], &plan.rules.layout);
    if let Some(fault) = spec.fault {
        fault.report(&spec.field, layout);
    }
    if let Shape { wants: Some(_), .. } = spec.shape {
        super::framing::check_given(&spec.field, spec.shape);
    }
    if spec.adrift {
        return (layout, &spec.field);
    }
    if spec.steps_back {
        check_overlap(plan, index);
    }
    if spec.field.flatten {
        check_flatten(spec);
    }
    if layout.facts.of_words {
        check_word_variant(spec, layout);
    }
    if let [_, ..] = spec.field.tags {
        check_tags(plan, index);
    }
    if !matches!(spec, Spec { assert_offset: None, assert_bit: None, .. }) {
        check_assertions(spec);
    }
    if plan.rules.volatile {
        super::registers::check_alignment(plan, spec);
    }
    if let Spec { rust: Some(_), .. } = spec {
        check_rust_field(plan, index);
    }
    (layout, &spec.field)
}

/// Reports what is wrong with the item as a whole.
#[track_caller]
pub const fn check_item(plan: &Plan) {
    let (rules, layout) = (&plan.rules, &plan.rules.layout);
    if let Some(fault) = rules.fault {
        fault.report(&FieldLayout { name: layout.name, ..spec::BLANK_FIELD }, layout);
    }
    if layout.facts.broken {
        return;
    }
    match rules.size {
        Some(size) if size > layout.size as u64 => fail_build!(
            "`{}` is {} bytes, expected {}; add the missing fields, or use `pad_to = {}` for room to grow",
            Text(layout.name),
            Number(layout.size as u64),
            Number(size),
            Number(size)
        ),
        Some(size) if size < layout.size as u64 => fail_build!(
            "`{}` is {} bytes, expected {}; check the fields' types{}, or change `size`",
            Text(layout.name),
            Number(layout.size as u64),
            Number(size),
            Text(padding_hint(layout))
        ),
        _ => {}
    }
    check_rust_item(plan);
}

const fn padding_hint(layout: &Layout) -> &'static str {
    if layout.abi.is_some() { " and the padding that `abi` adds" } else { "" }
}

#[track_caller]
const fn check_assertions(spec: &Spec) {
    let (name, bit) = (spec.field.name, spec.field.bit_offset);
    match spec.assert_offset {
        Some(byte) if byte.saturating_mul(8) != bit && bit % 8 != 0 => fail_build!(
            "`{}` is at bit {} of byte {}, expected byte {}; check the fields before it, or use `assert_bit = {}`",
            Text(name),
            Number(bit % 8),
            Number(bit / 8),
            Number(byte),
            Number(bit)
        ),
        Some(byte) if byte.saturating_mul(8) != bit => fail_build!(
            "`{}` is at byte {}, expected {}; check the fields before it, or place it with `at = {}`",
            Text(name),
            Number(bit / 8),
            Number(byte),
            Number(byte)
        ),
        _ => {}
    }
    match spec.assert_bit {
        Some(expected) if expected != bit => fail_build!(
            "`{}` is at bit {}, expected {}; check the widths of the fields before it",
            Text(name),
            Number(bit),
            Number(expected)
        ),
        _ => {}
    }
}

#[track_caller]
const fn check_overlap(plan: &Plan, index: usize) {
    let spec = &plan.specs[index];
    let (start, end) = (spec.field.bit_offset, spec.end());
    let mut earlier = plan.specs.split_at(index).0;
    while let [other, later @ ..] = earlier {
        earlier = later;
        let field = &other.field;
        let apart = field.bit_offset >= end || field.bit_offset + field.bit_span <= start;
        if (apart && !spec.is_variable()) || field.alias || field.run != spec.field.run || other.adrift {
            continue;
        }
        let shared = if !spec.is_variable() {
            shared_bit(&spec.field, field)
        } else if other.end() > start {
            Some(max(start, field.bit_offset))
        } else {
            None
        };
        let Some(bit) = shared else { continue };
        let (unit, position) = match plan.rules.layout.kind {
            Kind::Registers { .. } => ("address", bit / 8),
            Kind::Record if !spec.field.bitfield && !field.bitfield => ("byte", bit / 8),
            _ => ("bit", bit),
        };
        fail_build!(
            "`{}` overlaps `{}` at {} {}; move one of them, or mark one `alias` if they are meant to share",
            Text(spec.field.name),
            Text(field.name),
            Text(unit),
            Number(position)
        );
    }
}

/// A bit that both fields hold. Pieces and strides leave gaps that another field may use.
const fn shared_bit(a: &FieldLayout, b: &FieldLayout) -> Option<u64> {
    let (few, many) = if stretches(a) <= stretches(b) { (a, b) } else { (b, a) };
    let mut index = 0;
    while index < stretches(few) {
        let mine = stretch(few, index);
        // Of an array, only the elements on either side of the stretch's start can be the first to meet it.
        let (mut other, mut end) = (0, stretches(many));
        if many.pieces.is_empty() && end > 1 {
            other = mine.start.saturating_sub(many.bit_offset) / many.stride;
            end = min(end, other + 2);
        }
        while other < end {
            let theirs = stretch(many, other);
            if max(mine.start, theirs.start) < min(mine.end, theirs.end) {
                return Some(max(mine.start, theirs.start));
            }
            other += 1;
        }
        index += 1;
    }
    None
}

/// The number of unbroken stretches of bits that the field holds.
const fn stretches(field: &FieldLayout) -> u64 {
    if !field.pieces.is_empty() {
        field.pieces.len() as u64
    } else if field.stride > field.element_span {
        field.bit_span.div_ceil(field.stride)
    } else {
        1
    }
}

const fn stretch(field: &FieldLayout, index: u64) -> Piece {
    if !field.pieces.is_empty() {
        return field.pieces[index as usize];
    }
    let start = field.bit_offset + index * field.stride;
    Piece { start, end: start + if field.stride > field.element_span { field.element_span } else { field.bit_span } }
}

#[track_caller]
const fn check_flatten(spec: &Spec) {
    if !matches!(spec.field.ty.layout(), Some(Layout { kind: Kind::Record | Kind::Union | Kind::Word { .. }, .. })) {
        fail_build!("`{}` has no fields to lift; only a record, union or word can be flattened", Text(spec.field.name));
    }
}

#[track_caller]
const fn check_word_variant(spec: &Spec, layout: &Layout) {
    if !matches!(spec.field.ty, Type::Unit | Type::Described(Layout { kind: Kind::Word { .. }, .. })) {
        fail_build!(
            "`{}` holds no word, so `{}` needs a byte order; add `#[overlay(endian = big)]`, or `little`, `native` or `generic`",
            Text(spec.field.name),
            Text(layout.name)
        );
    }
    if let Some(flag) = first_flag(&spec.field.ty) {
        fail_build!(
            "a write acts on `{}`, but in the other variants of `{}` its bits are data; declare it in the word that holds the union",
            Text(flag),
            Text(layout.name)
        );
    }
}

/// The name of a field, at any depth, that `modify` does not write back as it was read.
const fn first_flag(ty: &Type) -> Option<&'static str> {
    let Some(layout) = ty.leaf().layout() else { return None };
    let mut fields = layout.fields;
    while let [field, later @ ..] = fields {
        if !matches!(field.access, Access::ReadWrite | Access::ReadOnly | Access::WriteOnly) {
            return Some(field.name);
        } else if let Some(inner) = first_flag(&field.ty) {
            return Some(inner);
        }
        fields = later;
    }
    None
}

#[track_caller]
const fn check_tags(plan: &Plan, index: usize) {
    let variant = &plan.specs[index].field;
    let mut ranges = variant.tags;
    while let [range, later_ranges @ ..] = ranges {
        if range.first > range.last {
            fail_build!("a range of tags of `{}` is empty; write the lower number first", Text(variant.name));
        }
        let mut earlier = plan.specs.split_at(index).0;
        while let [other, later @ ..] = earlier {
            let mut taken = other.field.tags;
            while let [theirs, rest @ ..] = taken {
                // As in a `match`, a wider range may follow the narrower ones that it surrounds.
                if theirs.first <= range.first && range.first <= theirs.last {
                    fail_build!(
                        "the tag {} selects `{}` already, so it cannot select `{}`; give each variant its own tags",
                        Signed(range.first),
                        Text(other.field.name),
                        Text(variant.name)
                    );
                }
                taken = rest;
            }
            earlier = later;
        }
        ranges = later_ranges;
    }
}

/// Reports a `tag` that names no field, or one that cannot hold the union's tags.
#[track_caller]
pub const fn check_tag(layout: &Layout, index: usize) {
    let field = &layout.fields[index];
    let (Some(path), Some(union), false) = (field.tag, field.ty.layout(), layout.facts.broken) else { return };
    let Some(tag) = layout.find_tag(layout.root(), field) else {
        fail_build!("the tag of `{}` is `{}`, but there is no such field", Text(field.name), Text(path));
    };
    let usable = match tag.ty {
        Type::Array { element: Type::Int { bits: 8, signed: false }, len: 1..16 } => {
            tag.field.bit_span == tag.place.width as u64 && tag.place.bit % 8 == 0
        }
        Type::Array { .. } => false,
        ty => matches!(
            ty.leaf(),
            Type::Int { .. }
                | Type::Size { .. }
                | Type::Bool
                | Type::Described(Layout { kind: Kind::Enum { .. } | Kind::Word { .. }, .. })
        ),
    };
    if !usable || !tag.field.pieces.is_empty() {
        fail_build!(
            "`{}` cannot be a tag; use an integer, an enum, or an array of up to 15 bytes, in one piece",
            Text(path)
        );
    }
    let mut variants = union.fields;
    while let [variant, later @ ..] = variants {
        // A range may reach past what the tag can hold, as `5..` does, but must start inside it.
        if let [range, ..] = variant.tags {
            let first = if range.first == i128::MIN { range.last } else { range.first };
            if !width::fits(first, tag.place.width, tag.ty.is_signed()) {
                fail_build!(
                    "`{}::{}` has the tag {}, which `{}` cannot hold in its {} bits; change the tag or the field",
                    Text(union.name),
                    Text(variant.name),
                    Signed(first),
                    Text(path),
                    Number(tag.place.width as u64)
                );
            }
        }
        variants = later;
    }
}

/// The first field of a `#[repr(C)]` item that Rust places or sizes otherwise.
const fn first_unlike_rust(plan: &Plan) -> Option<usize> {
    let mut index = 0;
    while index < plan.specs.len() {
        if is_unlike_rust(&plan.specs[index]) {
            return Some(index);
        }
        index += 1;
    }
    None
}

const fn is_unlike_rust(spec: &Spec) -> bool {
    matches!(spec.rust, Some((offset, size)) if offset * 8 != spec.field.bit_offset || size * 8 != spec.field.bit_span)
}

#[track_caller]
const fn check_rust_field(plan: &Plan, index: usize) {
    let spec = &plan.specs[index];
    if let (true, Some((offset, size))) = (is_unlike_rust(spec), spec.rust) {
        if matches!(first_unlike_rust(plan), Some(first) if first == index) {
            fail_build!(
                "`{}` is {} bytes at offset {} in the view, but {} bytes at offset {} in the `#[repr(C)]` item; give its type `#[repr(C)]` too, and if that is packed, a name for its field",
                Text(spec.field.name),
                Number(spec.field.bit_span / 8),
                Number(spec.field.bit_offset / 8),
                Number(size),
                Number(offset)
            );
        }
    }
}

#[track_caller]
const fn check_rust_item(plan: &Plan) {
    let layout = &plan.rules.layout;
    let Some((size, align)) = plan.rules.rust else { return };
    let same = size == layout.size as u64 && align == layout.align as u64;
    if !same && !layout.facts.diverges && first_unlike_rust(plan).is_none() {
        fail_build!(
            "`{}` has size {} and alignment {} as a view, but size {} and alignment {} as a `#[repr(C)]` item; give its fields' types `#[repr(C)]` too, and if one is packed, a name for its field",
            Text(layout.name),
            Number(layout.size as u64),
            Number(layout.align as u64),
            Number(size),
            Number(align)
        );
    }
}
