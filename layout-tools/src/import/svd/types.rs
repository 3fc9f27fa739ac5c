//! The types to write. They have no names yet, so two that say the same are one.

use std::collections::HashMap;
use std::rc::Rc;

use crate::model::{Access, Mirrors};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Id(usize);

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Definition {
    Block(Block),
    Word { bits: u64, default: u64, entries: Vec<Entry> },
    Enum { bits: u64, is_exhaustive: bool, variants: Vec<Variant> },
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Block {
    /// In bytes.
    pub size: u64,
    pub align: u64,
    /// Whether an alias, which takes no room, reaches furthest.
    pub is_padded: bool,
    pub mirrors: Mirrors,
    pub entries: Vec<Entry>,
}

/// A field of a struct.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Entry {
    pub doc: Vec<String>,
    pub ident: String,
    pub ty: Type,
    /// In bytes, or in a word in bits, as are the next two.
    pub offset: u64,
    /// Of one element.
    pub size: u64,
    /// An array's stride, and its length.
    pub array: Option<(u64, u64)>,
    pub is_alias: bool,
    pub usage: Usage,
}

/// What reading, writing and resetting do.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Usage {
    pub access: Access,
    pub read_effect: bool,
    /// The reset value of a register that is no word.
    pub default: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Bool,
    /// Of this many bits, which are 8, 16, 32 or 64.
    Integer(u64),
    /// With the file's name for what has the type.
    Defined(Id, String),
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Variant {
    pub doc: Vec<String>,
    pub ident: String,
    pub value: u64,
    /// Whether it takes every number that has no name. `value` is then one of those.
    pub is_other: bool,
}

impl Definition {
    /// The types of its fields, and the file's names for those fields.
    pub(super) fn children(&self) -> impl Iterator<Item = (Id, &str)> {
        let entries =
            if let Self::Block(Block { entries, .. }) | Self::Word { entries, .. } = self { &entries[..] } else { &[] };
        entries
            .iter()
            .filter_map(|entry| if let Type::Defined(id, stem) = &entry.ty { Some((*id, stem.as_str())) } else { None })
    }

    /// What the derive adds to its name for the types that it generates.
    pub(super) fn suffixes(&self) -> crate::import::names::Derived {
        match self {
            Self::Block(_) => &[("", "Regs"), ("", "Parts")],
            Self::Word { .. } => &[("", "Bits")],
            Self::Enum { .. } => &[],
        }
    }
}

#[derive(Default)]
pub(super) struct Types {
    all: Vec<Rc<Definition>>,
    ids: HashMap<Rc<Definition>, Id>,
}

impl Types {
    pub(super) fn add(&mut self, definition: Definition) -> Id {
        *self.ids.entry(Rc::new(definition)).or_insert_with_key(|definition| {
            self.all.push(Rc::clone(definition));
            Id(self.all.len() - 1)
        })
    }
}

impl std::ops::Index<Id> for Types {
    type Output = Definition;

    fn index(&self, id: Id) -> &Definition {
        &self.all[id.0]
    }
}

/// The width of the smallest integer with this many bits.
pub(super) fn integer_bits(bits: u64) -> u64 {
    bits.clamp(8, 64).next_power_of_two()
}
