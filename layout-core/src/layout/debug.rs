//! `Debug` for any bytes, driven by their layout.

use core::fmt::{self, Debug, DebugStruct, Formatter};
use core::net::{Ipv4Addr, Ipv6Addr};

use super::{FieldLayout, Kind, Layout, Type};
use crate::bits::{Frame, Place, dynamic};
use crate::cast::one;
use crate::types::fixed_str::debug_text;

/// Shows the fixed-size value of type `ty` at `place`.
pub(crate) struct Shown<'a> {
    pub ty: &'a Type,
    pub bytes: &'a [u8],
    pub place: Place,
}

impl Debug for Shown<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { ty, bytes, place } = *self;
        let start = place.bit / 8;
        match *ty {
            Type::Ordered { ty, endian, .. } => {
                Shown { ty, bytes, place: Place { big: endian.is_big(), ..place } }.fmt(f)
            }
            Type::Array { element, len } => {
                let show = |i| Shown { ty: element, bytes, place: place.element(i, element.step()) };
                f.debug_list().entries((0..len).map(show)).finish()
            }
            Type::Ipv4 => Ipv4Addr::from(*one::<[u8; 4]>(bytes, start)).fmt(f),
            Type::Ipv6 => Ipv6Addr::from(*one::<[u8; 16]>(bytes, start)).fmt(f),
            Type::Str { len } => debug_text(&bytes[start..start + len], f),
            Type::Unit => ().fmt(f),
            Type::Described(layout) if !matches!(layout.kind, Kind::Enum { .. }) => {
                let mut out = f.debug_struct(layout.name);
                add_fields(&mut out, layout, 0, Frame::of(layout, place), bytes);
                out.finish()
            }
            _ => Number { ty, raw: dynamic::read(bytes, place), width: place.width }.fmt(f),
        }
    }
}

/// Shows the bits of a scalar as its type.
struct Number<'a> {
    ty: &'a Type,
    raw: u128,
    width: usize,
}

impl Debug for Number<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let value = dynamic::extend(self.raw, self.width, self.ty.is_signed());
        let digits: &dyn Debug = if self.ty.is_signed() { &value } else { &self.raw };
        match self.ty.leaf() {
            Type::Bool => (self.raw != 0).fmt(f),
            Type::Float { bits: 32 } => f32::from_bits(self.raw as u32).fmt(f),
            Type::Float { .. } => f64::from_bits(self.raw as u64).fmt(f),
            Type::Pointer => write!(f, "{:#x}", self.raw),
            Type::Described(layout) => match layout.values.iter().find(|named| named.value == value) {
                Some(named) => f.write_str(named.name),
                None => f.debug_tuple(layout.other.unwrap_or("Unknown")).field(digits).finish(),
            },
            _ => digits.fmt(f),
        }
    }
}

/// Shows the variant of a fixed-size tagged union that `tag` selects.
pub(crate) struct Variant<'a> {
    pub layout: &'a Layout,
    pub tag: i128,
    pub bytes: &'a [u8],
    pub place: Place,
}

impl Debug for Variant<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { layout, tag, bytes, place } = *self;
        match layout.variant(tag) {
            Some(FieldLayout { name, ty: Type::Unit, .. }) => f.write_str(name),
            Some(variant) => {
                let place = Frame::of(layout, place).locate(variant);
                f.debug_tuple(variant.name).field(&Shown { ty: &variant.ty, bytes, place }).finish()
            }
            None => debug_unknown(tag, &bytes[place.bit / 8..][..layout.size], f),
        }
    }
}

pub(crate) fn debug_unknown(tag: i128, bytes: &[u8], f: &mut Formatter<'_>) -> fmt::Result {
    f.debug_struct("Unknown").field("tag", &tag).field("bytes", &bytes).finish()
}

/// Adds the fixed-size fields of one run. Those of a flattened member appear as the parent's own.
pub(crate) fn add_fields(out: &mut DebugStruct<'_, '_>, layout: &Layout, run: usize, frame: Frame, bytes: &[u8]) {
    for field in layout.fields.iter().filter(|field| field.run == run && layout.walks(field)) {
        let (ty, place) = (&field.ty, frame.locate(field));
        match (ty.layout(), layout.tag_of(field, frame, bytes)) {
            (Some(layout), Some(tag)) => out.field(field.name, &Variant { layout, tag, bytes, place }),
            (Some(child), None) if field.flatten => {
                add_fields(out, child, 0, Frame::of(child, place), bytes);
                continue;
            }
            _ if field.pieces.is_empty() => out.field(field.name, &Shown { ty, bytes, place }),
            _ => out.field(field.name, &Number { ty, raw: frame.read(field, bytes), width: place.width }),
        };
    }
}
