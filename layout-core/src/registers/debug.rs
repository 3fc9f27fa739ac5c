//! `Debug` for a memory-mapped block, which reads nothing that has an effect.

use core::fmt::{self, Debug, Formatter};

use super::Request;
use crate::layout::{Access, FieldLayout, Kind, Layout, Place, Type};
use crate::reflect::seen::Shown;

/// Reads the register at an offset from the outermost block, if that is a valid access.
type Reader<'a> = &'a dyn Fn(usize, Request) -> Option<u64>;

/// One register, nested block or array.
#[derive(Clone, Copy)]
struct Entry<'a> {
    root: &'a Layout,
    field: &'a FieldLayout,
    ty: &'a Type,
    offset: usize,
    read: Reader<'a>,
}

pub(super) fn block(layout: &Layout, read: Reader<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    fields(layout, layout, 0, read, f)
}

fn fields(root: &Layout, layout: &Layout, base: usize, read: Reader<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let mut out = f.debug_struct(layout.name);
    for field in layout.fields.iter().filter(|field| !field.reserved) {
        out.field(field.name, &Entry { root, field, ty: &field.ty, offset: base + field.offset(), read });
    }
    out.finish()
}

fn nested(ty: &Type) -> Option<&'static Layout> {
    ty.leaf().layout().filter(|layout| matches!(layout.kind, Kind::Registers { .. }))
}

/// Whether a register with `read_effect` holds any of these bytes, as one may under an alias.
fn has_effect(layout: &Layout, base: usize, start: usize, end: usize) -> bool {
    layout.fields.iter().filter(|field| field.read_effect || nested(&field.ty).is_some()).any(|field| {
        let offsets =
            (0..field.ty.leaves() as usize).map(|index| base + field.offset() + index * (field.stride / 8) as usize);
        let mut touched = offsets.filter(|offset| *offset < end && start < offset + (field.bit_width / 8) as usize);
        touched.any(|offset| nested(&field.ty).is_none_or(|inner| has_effect(inner, offset, start, end)))
    })
}

impl Debug for Entry<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { root, field, ty, offset, read } = *self;
        let size = (field.bit_width / 8) as usize;
        if field.access == Access::WriteOnly {
            return f.write_str("<write-only>");
        }
        if let Type::Array { element, len } = ty {
            let entry = |index| Entry { ty: element, offset: offset + index * (field.stride / 8) as usize, ..*self };
            return f.debug_list().entries((0..*len).map(entry)).finish();
        }
        if let Some(inner) = nested(ty) {
            return fields(root, inner, offset, read, f);
        }
        let request = Request { address: 0, size, endian: field.endian };
        match if has_effect(root, 0, offset, offset + size) { None } else { read(offset, request) } {
            Some(bits) => {
                Shown { ty: ty.leaf(), bytes: &bits.to_le_bytes(), place: Place::whole(size * 8, false) }.fmt(f)
            }
            None => f.write_str("<not read>"),
        }
    }
}
