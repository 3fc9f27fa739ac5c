//! Whether two types give the same meaning to the same bytes.

use super::{Coding, Expr, Extent, FieldLayout, Framing, Kind, Layout, Prefix, Terminator, Type, same_text};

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
    same_text(a.name.as_bytes(), b.name.as_bytes())
        && a.bit_offset == b.bit_offset
        && a.bit_width == b.bit_width
        && a.stride == b.stride
        && (whole_bytes || a_big == b_big)
        && same_tag(a, b)
        && same_framing(a.framing, b.framing)
        && same_ranges(a, b)
        && same_type(&a.ty, a_big, &b.ty, b_big)
}

/// Whether two fields take their tags from fields of one name, or have none.
pub(crate) const fn same_tag(a: &FieldLayout, b: &FieldLayout) -> bool {
    match (a.tag, b.tag) {
        (Some(a), Some(b)) => same_text(a.as_bytes(), b.as_bytes()),
        (a, b) => a.is_none() && b.is_none(),
    }
}

/// Whether the same rules say if two fields are present, and where they start and end.
pub(crate) const fn same_bounds(a: &FieldLayout, b: &FieldLayout) -> bool {
    same_extent(a.extent, b.extent)
        && same_optional(a.when, b.when)
        && a.run_align == b.run_align
        && a.shrink == b.shrink
        && same_framing(a.framing, b.framing)
}

const fn same_extent(a: Extent, b: Extent) -> bool {
    match (a, b) {
        (Extent::Len(a), Extent::Len(b)) | (Extent::Count(a), Extent::Count(b)) => same_expr(a, b),
        (Extent::LenPrefix(a), Extent::LenPrefix(b)) | (Extent::CountPrefix(a), Extent::CountPrefix(b)) => match (a, b)
        {
            (Prefix::Int { bits }, Prefix::Int { bits: other }) => *bits == *other,
            (Prefix::Coded(a), Prefix::Coded(b)) => same_coding(a, b),
            _ => false,
        },
        (Extent::Fixed, Extent::Fixed) | (Extent::Rest, Extent::Rest) | (Extent::Own, Extent::Own) => true,
        _ => false,
    }
}

const fn same_coding(a: &Coding, b: &Coding) -> bool {
    same_text(a.encoding.name().as_bytes(), b.encoding.name().as_bytes()) && same_type(a.ty, true, b.ty, true)
}

/// Whether two fields are delimited and encoded alike. Const code cannot see the type that a `Far` points at.
pub(crate) const fn same_framing(a: &Framing, b: &Framing) -> bool {
    let same_codec = match (&a.codec, &b.codec) {
        (Some(a), Some(b)) => same_coding(a, b),
        (a, b) => a.is_none() && b.is_none(),
    };
    let same_terminator = match (a.terminator, b.terminator) {
        (Some(Terminator::Bytes(a)), Some(Terminator::Bytes(b))) => same_text(a, b),
        (Some(Terminator::Number(a)), Some(Terminator::Number(b))) => a == b,
        (a, b) => a.is_none() && b.is_none(),
    };
    let same_target = match (&a.target, &b.target) {
        (Some(a), Some(b)) => {
            same_expr(a.offset, b.offset) && same_extent(a.extent, b.extent) && same_optional(a.when, b.when)
        }
        (a, b) => a.is_none() && b.is_none(),
    };
    let same_bits = match (a.bits, b.bits) {
        (Some(a), Some(b)) => a == b,
        (a, b) => a.is_none() && b.is_none(),
    };
    let (mut a_args, mut b_args) = (a.args, b.args);
    while let ([a, a_rest @ ..], [b, b_rest @ ..]) = (a_args, b_args) {
        if !same_text(a.0.as_bytes(), b.0.as_bytes()) || !same_expr(&a.1, &b.1) {
            return false;
        }
        (a_args, b_args) = (a_rest, b_rest);
    }
    (same_codec && same_terminator && same_target && same_bits && a_args.is_empty() && b_args.is_empty())
        && (a.peek == b.peek && a.exact == b.exact)
        && (same_optional(a.until, b.until) && same_optional(a.tag, b.tag) && same_optional(a.align_to, b.align_to))
}

const fn same_optional(a: Option<&Expr>, b: Option<&Expr>) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => same_expr(a, b),
        (a, b) => a.is_none() && b.is_none(),
    }
}

/// Const code cannot call the function behind an `Expr::Const`, so one passes for any number.
const fn same_expr(a: &Expr, b: &Expr) -> bool {
    match (*a, *b) {
        (Expr::Number(a), Expr::Number(b)) => a == b,
        (Expr::Number(_) | Expr::Const(_), Expr::Number(_) | Expr::Const(_)) => true,
        (Expr::Remaining, Expr::Remaining) | (Expr::Position, Expr::Position) => true,
        (Expr::Field(a), Expr::Field(b))
        | (Expr::Opaque(a), Expr::Opaque(b))
        | (Expr::Given(a), Expr::Given(b))
        | (Expr::Element(a), Expr::Element(b)) => same_text(a.as_bytes(), b.as_bytes()),
        (Expr::Binary(a, operator, c), Expr::Binary(b, other, d)) => {
            operator as u8 == other as u8 && same_expr(a, b) && same_expr(c, d)
        }
        (Expr::If(a, c, e), Expr::If(b, d, f)) => same_expr(a, b) && same_expr(c, d) && same_expr(e, f),
        _ => false,
    }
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
