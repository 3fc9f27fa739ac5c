//! The one description of layouts that every reader makes and every report reads.
//!
//! Types refer to each other by name. Bits are numbered as in [`layout_core::layout`]: in a
//! big-endian record bit 0 is the highest bit of byte 0, in a little-endian one the lowest, and in a
//! word the lowest unless it is `msb0`.

mod c_names;
mod check;
mod definition;
mod expr;
pub(crate) mod framing;
mod keywords;
pub(crate) mod member;
pub(crate) mod merge;
mod select;
mod ty;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

pub use definition::{Definition, Field, Mirrors, Origin};
pub use expr::Expr;
pub use framing::{Checksum, Codec, Extent, Framing, Given, Prefix, Terminator};
pub(crate) use keywords::Keyword;
pub use keywords::{Abi, Access, Endian, Kind, Language};
pub use layout_core::layout::Operator;
pub(crate) use ty::MAX_DEPTH;
pub use ty::{Pointee, Type};

use crate::Result;

/// A set of named types. Every name in it is defined, and no type contains itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    /// The language in which the types were written.
    pub language: Language,
    /// What the types were laid out for, if any of them depends on that.
    pub target: Option<Target>,
    /// What the reader could not describe in full.
    pub warnings: Vec<String>,
    pub(crate) unseen: Unseen,
    types: BTreeMap<String, Definition>,
}

/// What the input shows to exist, or may have, and does not describe. A lock file does not keep it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Unseen {
    /// The records that are declared and not defined: the path of each, and its name.
    pub declared: BTreeMap<String, String>,
    /// The source files whose debug information has no type at all.
    pub bare_units: BTreeSet<String>,
    /// Whether the compiler was free to leave out the types that no code uses.
    pub unused_types: bool,
    /// Whether only some of the input's types were asked for.
    pub is_narrowed: bool,
}

/// The machine for which types were laid out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Target {
    /// Its byte order.
    pub endian: Endian,
    /// The width of its pointers.
    pub pointer_bits: u64,
    /// The `e_machine` of the ELF file, such as 40 for Arm. A lock file does not keep it.
    pub machine: Option<u16>,
}

impl Model {
    /// Checks the types and makes a model of them.
    pub(crate) fn new(language: Language, target: Option<Target>, types: BTreeMap<String, Definition>) -> Result<Self> {
        let model = Self { language, target, warnings: Vec::new(), unseen: Unseen::default(), types };
        check::check(&model)?;
        Ok(model)
    }

    /// The types, by name.
    ///
    /// Where different types share a name, the later ones are `name#2`, `name#3` and so on. A C type
    /// without a name has that of its typedef, or else is named for where it stands: `outer::member`,
    /// `outer::0` for the first anonymous member, `enum::FIRST_VALUE`.
    #[must_use]
    pub fn types(&self) -> &BTreeMap<String, Definition> {
        &self.types
    }

    /// Follows typedefs and newtypes to the type that they stand for.
    #[must_use]
    pub fn resolve<'m>(&'m self, mut ty: &'m Type) -> &'m Type {
        while let Some(inner) = self.named(ty).and_then(|named| named.aliased.as_ref()) {
            ty = inner;
        }
        ty
    }

    /// The definition that the type names, if it is a name.
    #[must_use]
    pub fn named(&self, ty: &Type) -> Option<&Definition> {
        match ty {
            Type::Named(name) => self.types.get(name),
            _ => None,
        }
    }

    /// The size of the type in bits where it stands alone: 0 if it varies.
    #[must_use]
    pub fn bits_of(&self, ty: &Type) -> u64 {
        ty.bits(&|name| self.types.get(name).filter(|named| !named.variable).map_or(0, |named| named.bits))
    }

    /// How many fields and values the types declare, each type counting as one more.
    pub(crate) fn declared(&self) -> usize {
        self.types.values().map(|own| 1 + own.fields.len() + own.values.len()).sum()
    }

    /// What a report on the type lists: the record behind a typedef, or a plain value as a record of one field.
    pub(crate) fn body<'m>(&'m self, definition: &'m Definition) -> Cow<'m, Definition> {
        let Some(aliased) = &definition.aliased else { return Cow::Borrowed(definition) };
        if let Some(named) = self.named(self.resolve(aliased)) {
            return Cow::Borrowed(named);
        }
        let stride = if let Type::Array(element, _) = self.resolve(aliased) { self.bits_of(element) } else { 0 };
        let element = if let Type::Flexible(element) = self.resolve(aliased) { element } else { aliased };
        let width = self.bits_of(self.peel(element).0);
        let value = Field { width, span: definition.bits, stride, ..Field::new("value", aliased.clone()) };
        Cow::Owned(Definition { kind: Kind::Record, aliased: None, fields: vec![value], ..definition.clone() })
    }

    /// The innermost element of a type, and the lengths of the arrays around it, outermost first.
    pub(crate) fn peel<'m>(&'m self, ty: &'m Type) -> (&'m Type, Vec<u64>) {
        let (mut ty, mut lengths) = (self.resolve(ty), Vec::new());
        while let Type::Array(element, len) = ty {
            lengths.push(*len);
            ty = self.resolve(element);
        }
        (ty, lengths)
    }
}
