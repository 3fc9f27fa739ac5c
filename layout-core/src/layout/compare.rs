//! Whether two types give the same meaning to the same bytes.

use super::{FieldLayout, Kind, Layout, Type, same_text};

/// Whether a value of one type can be copied byte for byte to the other. Each comes with the order
/// of the record that holds it. Names of fields count, and names of types do not.
pub(crate) const fn same_type(a: &Type, a_big: bool, b: &Type, b_big: bool) -> bool {
    match (*a, *b) {
        (Type::Ordered { ty, endian, .. }, _) => same_type(ty, endian.is_big(), b, b_big),
        (_, Type::Ordered { ty, endian, .. }) => same_type(a, a_big, ty, endian.is_big()),
        (Type::Array { element: a, len }, Type::Array { element: b, len: other }) => {
            len == other && same_type(a, a_big, b, b_big)
        }
        (Type::Described(a), Type::Described(b)) => same_layout(a, a_big, b, b_big),
        (Type::Int { bits, signed }, Type::Int { bits: other_bits, signed: other_signed }) => {
            bits == other_bits && signed == other_signed && (bits == 8 || a_big == b_big)
        }
        (Type::Size { signed }, Type::Size { signed: other }) => signed == other && a_big == b_big,
        (Type::Float { bits }, Type::Float { bits: other }) => bits == other && a_big == b_big,
        (Type::Pointer, Type::Pointer) => a_big == b_big,
        (Type::Str { len }, Type::Str { len: other }) => len == other,
        (Type::Bool, Type::Bool) | (Type::Ipv4, Type::Ipv4) | (Type::Ipv6, Type::Ipv6) | (Type::Unit, Type::Unit) => {
            true
        }
        _ => false,
    }
}

const fn same_layout(a: &Layout, a_big: bool, b: &Layout, b_big: bool) -> bool {
    let same_kind = match (a.kind, b.kind) {
        (Kind::Word { msb0 }, Kind::Word { msb0: other }) => msb0 == other && (a.bits <= 8 || a_big == b_big),
        (Kind::Enum { signed, .. }, Kind::Enum { signed: other, .. }) => {
            signed == other && (a.bits <= 8 || a_big == b_big)
        }
        (Kind::Record, Kind::Record) | (Kind::Union, Kind::Union) | (Kind::Tagged, Kind::Tagged) => true,
        _ => false,
    };
    if !same_kind
        || a.bits != b.bits
        || a.variable
        || b.variable
        || a.fields.len() != b.fields.len()
        || a.values.len() != b.values.len()
    {
        return false;
    }
    // Inside a word, bits are numbered without regard to any byte order.
    let (a_big, b_big) = if matches!(a.kind, Kind::Word { .. }) { (false, false) } else { (a_big, b_big) };
    let mut index = 0;
    while index < a.fields.len() {
        if !same_field(&a.fields[index], a_big, &b.fields[index], b_big) {
            return false;
        }
        index += 1;
    }
    index = 0;
    while index < a.values.len() {
        let (a, b) = (a.values[index], b.values[index]);
        if a.value != b.value || !same_text(a.name.as_bytes(), b.name.as_bytes()) {
            return false;
        }
        index += 1;
    }
    true
}

const fn same_field(a: &FieldLayout, a_big: bool, b: &FieldLayout, b_big: bool) -> bool {
    let a_big = if let Some(own) = a.endian { own.is_big() } else { a_big };
    let b_big = if let Some(own) = b.endian { own.is_big() } else { b_big };
    let whole_bytes = (a.bit_offset | a.bit_width | a.stride) % 8 == 0 && a.pieces.is_empty();
    let same_tag = match (a.tag, b.tag) {
        (Some(a), Some(b)) => same_text(a.as_bytes(), b.as_bytes()),
        (a, b) => a.is_none() && b.is_none(),
    };
    same_text(a.name.as_bytes(), b.name.as_bytes())
        && a.bit_offset == b.bit_offset
        && a.bit_width == b.bit_width
        && a.stride == b.stride
        && (whole_bytes || a_big == b_big)
        && same_tag
        && same_ranges(a, b)
        && same_type(&a.ty, a_big, &b.ty, b_big)
}

/// Whether two fields have the same pieces and tags.
pub(crate) const fn same_ranges(a: &FieldLayout, b: &FieldLayout) -> bool {
    let (mut a_pieces, mut b_pieces, mut a_tags, mut b_tags) = (a.pieces, b.pieces, a.tags, b.tags);
    while let ([a, a_rest @ ..], [b, b_rest @ ..]) = (a_pieces, b_pieces) {
        if a.start != b.start || a.end != b.end {
            return false;
        }
        (a_pieces, b_pieces) = (a_rest, b_rest);
    }
    while let ([a, a_rest @ ..], [b, b_rest @ ..]) = (a_tags, b_tags) {
        if a.first != b.first || a.last != b.last {
            return false;
        }
        (a_tags, b_tags) = (a_rest, b_rest);
    }
    a_pieces.is_empty() && b_pieces.is_empty() && a_tags.is_empty() && b_tags.is_empty()
}
