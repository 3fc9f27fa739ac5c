//! Reads the [`Layout`]s that the derive makes.

mod expr;
mod framing;
mod instance;

use std::collections::HashMap;
use std::ptr;

use expr::{constant, expr, one_line, unknown};
use layout_core::layout::{self as core, FieldLayout, Layout};

use crate::error::Result;
use crate::model::merge::{Drafts, merge, position, reference};
use crate::model::{
    Abi, Access, Definition, Endian, Extent, Field, Given, Kind, Language, Mirrors, Model, Target, Type,
};

const POINTER_BITS: u64 = usize::BITS as u64;

impl Model {
    /// Describes these layouts and all the types inside them.
    ///
    /// # Errors
    ///
    /// If they nest more than 64 deep, or use a feature that is newer than this crate.
    pub fn from_layouts(layouts: &[&'static Layout]) -> Result<Self> {
        let mut reader = Reader::default();
        for layout in layouts {
            reader.refer(layout);
        }
        let mut drafts = Drafts::new();
        while let Some(layout) = reader.layouts.get(drafts.len()).copied() {
            drafts.push((instance::name(layout), reader.definition(layout)?));
        }
        let native = Target { endian: endian(layout_core::Endian::NATIVE), pointer_bits: POINTER_BITS, machine: None };
        let target = drafts.iter().any(|draft| draft.1.target_dependent).then_some(native);
        Self::new(Language::Rust, target, merge(&drafts))
    }
}

/// The layouts met so far. A const may have many addresses, but not endlessly many, and `merge` joins the copies.
#[derive(Default)]
struct Reader {
    layouts: Vec<&'static Layout>,
    positions: HashMap<*const Layout, usize>,
}

impl Reader {
    fn refer(&mut self, layout: &'static Layout) -> Type {
        reference(*self.positions.entry(ptr::from_ref(layout)).or_insert_with(|| {
            self.layouts.push(layout);
            self.layouts.len() - 1
        }))
    }

    fn definition(&mut self, layout: &Layout) -> Result<Definition> {
        let mut definition = Definition {
            align: layout.align as u64,
            endian: layout.endian.map(endian),
            abi: layout.abi.map(abi).transpose()?,
            mirrors: Mirrors { set: layout.mirrors.set, clear: layout.mirrors.clear, toggle: layout.mirrors.toggle },
            variable: layout.variable,
            padded_to: (layout.padded_to > 1).then_some(layout.padded_to as u64),
            target_dependent: layout.target_dependent,
            fields: layout.fields.iter().map(|field| self.field(layout, field)).collect::<Result<_>>()?,
            values: layout.values.iter().map(|named| (named.name.to_owned(), named.value)).collect(),
            c_name: layout.c_name.map(str::to_owned),
            c_values: layout
                .values
                .iter()
                .filter_map(|named| Some((named.name.into(), named.c_name?.into())))
                .collect(),
            other: layout.other.map(str::to_owned),
            default: layout.default as i128,
            given: layout.given.iter().map(|given| Given { name: given.name.into(), ty: one_line(given.ty) }).collect(),
            ..Definition::new(Kind::Record, layout.bits)
        };
        match layout.kind {
            core::Kind::Record => {}
            core::Kind::Union => definition.kind = Kind::Union,
            core::Kind::Tagged => definition.kind = Kind::Tagged,
            core::Kind::Word { msb0 } => (definition.kind, definition.msb0) = (Kind::Word, msb0),
            core::Kind::Enum { signed, .. } => (definition.kind, definition.signed) = (Kind::Enum, signed),
            core::Kind::Registers { indexed } => (definition.kind, definition.indexed) = (Kind::Registers, indexed),
            core::Kind::Newtype => {
                let inner = definition.fields.pop().unwrap_or_default();
                (definition.kind, definition.aliased) = (Kind::Newtype, Some(inner.ty));
                definition.endian = inner.endian.or(definition.endian);
            }
            other => return Err(unknown(&other)),
        }
        Ok(definition)
    }

    fn field(&mut self, parent: &Layout, field: &FieldLayout) -> Result<Field> {
        let (ty, extent, when, shrink) = match field.framing.target {
            Some(target) => ((target.ty)(), target.extent, target.when, target.shrink),
            None => (field.ty, field.extent, field.when, field.shrink),
        };
        let default = field.default.map(|value| match value.bytes() {
            Some(bytes) => bytes.iter().copied().map(i128::from).collect(),
            None => (0..).map_while(|index| value.number(index)).collect(),
        });
        let mut made = Field {
            c_name: field.c_name.map(str::to_owned),
            bit: field.bit_offset,
            width: field.bit_width,
            span: field.bit_span,
            stride: field.stride,
            pieces: field.pieces.iter().map(|piece| piece.start..piece.end).collect(),
            endian: field.endian.filter(|own| Some(*own) != parent.endian).map(endian),
            bitfield: field.bitfield,
            alias: field.alias,
            flatten: field.flatten,
            reserved: field.reserved,
            access: access(field.access)?,
            read_effect: field.read_effect,
            burst: field.burst,
            fifo: field.fifo,
            default: default.unwrap_or_default(),
            magic: field.magic,
            require: field.require.map(one_line),
            consts: field.consts.iter().filter_map(constant).collect(),
            run: field.run,
            run_align: (field.run_align > 1).then_some(field.run_align as u64),
            extent: framing::extent(parent, extent)?,
            when: when.map(|when| expr(parent, when)).transpose()?,
            tag: field.tag.map(str::to_owned),
            tags: framing::tags(field),
            framing: framing::framing(parent, field)?,
            ..Field::new(field.name, self.ty(&ty)?)
        };
        if made.is_variable() || made.is_far() {
            made.width = field.framing.bits.unwrap_or_else(|| self.element_bits(&made.ty));
            // A `Layout` gives every optional field its own extent, even where the type fixes the size.
            let is_fixed =
                made.width != 0 && !matches!(made.ty, Type::List(_)) && !shrink && made.framing.codec.is_none();
            if (made.when.is_some() || made.is_far()) && made.extent == Extent::Own && is_fixed {
                made.extent = Extent::Fixed;
            }
        }
        Ok(made)
    }

    /// The width of the innermost elements of a variable field, which a `Layout` leaves at 0.
    fn element_bits(&self, ty: &Type) -> u64 {
        let mut leaf = if let Type::List(element) = ty { element } else { ty };
        while let Type::Array(element, _) = leaf {
            leaf = element;
        }
        leaf.bits(&|name| {
            let layout = self.layouts[position(name)];
            if layout.variable { 0 } else { layout.bits }
        })
    }

    fn ty(&mut self, ty: &core::Type) -> Result<Type> {
        Ok(match *ty {
            core::Type::Int { bits, signed } => Type::Int { bits: bits.into(), signed },
            core::Type::Size { signed } => Type::Size { bits: POINTER_BITS, signed },
            core::Type::Pointer => Type::Pointer { bits: POINTER_BITS, to: None },
            core::Type::Float { bits } => Type::Float(bits.into()),
            core::Type::Bool => Type::Bool,
            core::Type::Ipv4 => Type::Ipv4,
            core::Type::Ipv6 => Type::Ipv6,
            core::Type::Str { len } => Type::Str(len as u64),
            core::Type::Unit => Type::Unit,
            // The field repeats the order.
            core::Type::Ordered { ty, .. } => self.ty(ty)?,
            core::Type::Array { element, len } => Type::Array(self.ty(element)?.into(), len as u64),
            core::Type::Described(layout) => self.refer(layout),
            core::Type::Link(layout) => self.refer(layout()),
            core::Type::Bytes => Type::Bytes,
            core::Type::Text => Type::Text,
            core::Type::CStr => Type::CStr,
            core::Type::List(element) => Type::List(self.ty(element)?.into()),
            other => return Err(unknown(&other)),
        })
    }
}

fn endian(order: layout_core::Endian) -> Endian {
    if order.is_big() { Endian::Big } else { Endian::Little }
}

fn abi(abi: core::Abi) -> Result<Abi> {
    Ok(match abi {
        core::Abi::C => Abi::C,
        core::Abi::Sysv => Abi::Sysv,
        core::Abi::I386 => Abi::I386,
        core::Abi::Aapcs => Abi::Aapcs,
        core::Abi::Msvc => Abi::Msvc,
        other => return Err(unknown(&other)),
    })
}

fn access(access: core::Access) -> Result<Access> {
    Ok(match access {
        core::Access::ReadWrite => Access::ReadWrite,
        core::Access::ReadOnly => Access::ReadOnly,
        core::Access::WriteOnly => Access::WriteOnly,
        core::Access::WriteOneToClear => Access::WriteOneToClear,
        core::Access::WriteZeroToClear => Access::WriteZeroToClear,
        core::Access::WriteOneToSet => Access::WriteOneToSet,
        core::Access::WriteZeroToSet => Access::WriteZeroToSet,
        core::Access::WriteOneToToggle => Access::WriteOneToToggle,
        core::Access::WriteZeroToToggle => Access::WriteZeroToToggle,
        other => return Err(unknown(&other)),
    })
}
