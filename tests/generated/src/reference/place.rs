//! The sizes of types and the positions of fields, in bits.

use crate::model::{At, Description, Field, Form, Item, Record, Ty};

/// The size of a type that is not variable.
pub fn size(d: &Description, ty: &Ty) -> usize {
    match (ty, d.item(ty)) {
        (Ty::Int(int), _) => int.width,
        (Ty::Bool, _) => 8,
        (Ty::Array(element, len), _) => size(d, element) * len,
        (_, Some(Item::Enum(values))) => values.width,
        (_, Some(Item::Record(Record { form: Form::Word { width, .. }, .. }))) => *width,
        (_, Some(Item::Record(record))) => record.pad_to.map_or_else(|| head(d, record), |bytes| bytes * 8),
        (_, Some(Item::Tagged(tagged))) => {
            let largest = tagged.variants.iter().map(|variant| size(d, &variant.payload)).max().unwrap_or(0);
            tagged.pad_to.map_or(largest, |bytes| bytes * 8)
        }
        _ => 0,
    }
}

/// The size of the fields before the first variable one, and of the bytes that it always skips.
pub fn head(d: &Description, record: &Record) -> usize {
    let fixed = record.fields.iter().take_while(|field| !d.varies(field)).count();
    let align = record.fields.get(fixed).filter(|field| field.when.is_none()).and_then(|field| field.align);
    place(d, record.form, &record.fields[..fixed], 0).1.next_multiple_of(align.map_or(1, |bytes| bytes * 8))
}

/// The width of a field, or of each element of an array.
pub fn width(d: &Description, field: &Field, in_word: bool) -> usize {
    let leaf = if let Ty::Array(element, _) = &field.ty { element } else { &field.ty };
    field.bits.unwrap_or_else(|| if in_word && *leaf == Ty::Bool { 1 } else { size(d, leaf) })
}

pub fn stride(d: &Description, field: &Field, in_word: bool) -> usize {
    field.stride.map_or_else(|| width(d, field, in_word), |stride| if in_word { stride } else { stride * 8 })
}

/// The distance from a field's start to the next field's.
pub fn span(d: &Description, field: &Field, in_word: bool) -> usize {
    let len = if let Ty::Array(_, len) = field.ty { len } else { 1 };
    let stride = stride(d, field, in_word);
    // The gap after the last element counts only in a record.
    if in_word { (len - 1) * stride + width(d, field, true) } else { len * stride }
}

/// The start of each of a run of fixed fields, and the end of the run, counted from the start of their record.
pub fn place(d: &Description, form: Form, fields: &[Field], from: usize) -> (Vec<usize>, usize) {
    let in_word = matches!(form, Form::Word { .. });
    let (mut starts, mut next, mut end) = (Vec::new(), from, from);
    for field in fields {
        let start = match &field.at {
            At::Next => next.next_multiple_of(field.align.map_or(1, |bytes| bytes * 8)),
            At::Byte(byte) => byte * 8,
            At::Bit(bit) => *bit,
            At::Pieces(_) | At::Over(..) => 0,
        };
        starts.push(start);
        let stop = match &field.at {
            At::Pieces(pieces) => pieces.iter().map(|(start, width)| start + width).max().unwrap_or(0),
            _ => start + span(d, field, in_word),
        };
        if !field.alias {
            (next, end) = (if form == Form::Union { 0 } else { stop }, end.max(stop));
        }
    }
    for (index, field) in fields.iter().enumerate() {
        if let At::Over(id, offset) = field.at {
            let under = fields.iter().position(|other| other.id == id).expect("an alias lies over its own run");
            starts[index] = starts[under] + offset * 8;
        }
    }
    (starts, end)
}
