//! What some bytes hold, by their layout. `Debug`, serde and defmt all print this one reading.

use core::net::{Ipv4Addr, Ipv6Addr};

use crate::bits;
use crate::cast::one;
use crate::layout::width::extend;
use crate::layout::{FieldLayout, Kind, Layout, Place, Type};

/// The value of fixed size and type `ty` at `place`.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    pub(crate) ty: &'a Type,
    pub(crate) bytes: &'a [u8],
    pub(crate) place: Place,
}

/// The outermost level of a value.
#[derive(Clone, Copy)]
pub(crate) enum Seen<'a> {
    Unit,
    /// The bits of a `bool`.
    Bool(u8),
    Number(Number),
    F32(f32),
    F64(f64),
    Pointer(usize),
    /// An enum's variant.
    Named(&'static str),
    /// A number that an enum has no name for, and what to call such numbers.
    Unnamed(&'static str, Number),
    Ipv4(Ipv4Addr),
    Ipv6(Ipv6Addr),
    /// All the bytes of a `FixedStr`.
    Text(&'a [u8]),
    /// The first element, and their number.
    Array(Shown<'a>, usize),
    Fields(Fields<'a>),
    /// The selected variant of a tagged union, and its payload.
    Variant(&'static str, Shown<'a>),
    /// The tag and the bytes of a tagged union in which no variant is selected.
    Unknown(i128, &'a [u8]),
    /// The same in a word.
    UnknownBits(i128, u128),
}

#[derive(Clone, Copy)]
pub(crate) enum Number {
    Unsigned(u128),
    /// The number, and the width of its type.
    Signed(i128, u32),
}

/// The fields of fixed size in one run of a layout.
#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    pub layout: &'static Layout,
    pub run: usize,
    pub outer: Place,
    pub bytes: &'a [u8],
}

impl<'a> Shown<'a> {
    pub(crate) fn seen(self) -> Seen<'a> {
        let Self { ty, bytes, place } = self;
        let start = place.bit / 8;
        match *ty {
            Type::Ordered { ty, endian, .. } => {
                Self { ty, bytes, place: Place { big: endian.is_big(), ..place } }.seen()
            }
            Type::Array { element, len } => Seen::Array(Self { ty: element, ..self }, len),
            Type::Ipv4 => Seen::Ipv4((*one::<[u8; 4]>(bytes, start)).into()),
            Type::Ipv6 => Seen::Ipv6((*one::<[u8; 16]>(bytes, start)).into()),
            Type::Str { len } => Seen::Text(&bytes[start..start + len]),
            Type::Unit => Seen::Unit,
            Type::Described(layout) if !matches!(layout.kind, Kind::Enum { .. }) => {
                Seen::Fields(Fields { layout, run: 0, outer: place.holding(layout), bytes })
            }
            _ => scalar(ty, bits::read(bytes, place), place.width),
        }
    }

    /// The `len` elements of the array whose first this is.
    pub(crate) fn elements(self, len: usize) -> impl Iterator<Item = Seen<'a>> {
        (0..len).map(move |index| Self { place: self.place.element(index, self.ty.step()), ..self }.seen())
    }
}

/// The bits of a scalar, as its type.
#[inline]
pub(crate) fn scalar(ty: &Type, raw: u128, width: usize) -> Seen<'static> {
    let value = extend(raw, width, ty.is_signed());
    let bits = if let Type::Int { bits, .. } = ty.leaf() { *bits } else { width as u32 };
    let number = if ty.is_signed() { Number::Signed(value, bits) } else { Number::Unsigned(raw) };
    match ty.leaf() {
        Type::Bool => Seen::Bool(raw as u8),
        Type::Float { bits: 32 } => Seen::F32(f32::from_bits(raw as u32)),
        Type::Float { .. } => Seen::F64(f64::from_bits(raw as u64)),
        Type::Pointer => Seen::Pointer(raw as usize),
        Type::Described(layout) if matches!(layout.kind, Kind::Enum { .. }) => {
            match layout.values.iter().find(|named| named.value == value) {
                Some(named) => Seen::Named(named.name),
                None => Seen::Unnamed(layout.other.unwrap_or("Unknown"), number),
            }
        }
        _ => Seen::Number(number),
    }
}

impl<'a> Fields<'a> {
    /// Visits each field that is not reserved. Those of a flattened member count as the parent's own.
    pub(crate) fn each(self, visit: &mut dyn FnMut(&'static str, Seen<'a>)) {
        let Self { layout, run, .. } = self;
        for field in layout.fields.iter().filter(|field| field.run == run && layout.walks(field)) {
            match self.of(field) {
                Seen::Fields(child) if field.flatten => child.each(visit),
                seen => visit(field.name, seen),
            }
        }
    }

    /// What one of the layout's own fields holds.
    pub(crate) fn of(self, field: &'static FieldLayout) -> Seen<'a> {
        let Self { layout, outer, bytes, .. } = self;
        let (ty, place) = (&field.ty, outer.field(field));
        if let Some(coding) = &field.framing.codec {
            if let Some((number, _)) = (coding.read)(&bytes[place.bit / 8..][..place.width / 8]) {
                return scalar(coding.ty, number as u128, 128);
            }
        }
        match (ty.layout(), layout.tag_of(field, outer, bytes)) {
            (Some(union), Some(tag)) => match union.variant(tag) {
                Some(variant) => {
                    let place = place.holding(union).field(variant);
                    Seen::Variant(variant.name, Shown { ty: &variant.ty, bytes, place })
                }
                None if union.facts.of_words => Seen::UnknownBits(tag, bits::read(bytes, place)),
                None => Seen::Unknown(tag, &bytes[place.bit / 8..][..union.size]),
            },
            _ if field.pieces.is_empty() => Shown { ty, bytes, place }.seen(),
            _ => scalar(ty, bits::read_field(bytes, outer, field), place.width),
        }
    }
}
