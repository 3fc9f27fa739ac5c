//! The types to write. They have no names yet, so two that say the same are one.

use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Id(usize);

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Definition {
    /// What goes in its `#[overlay(..)]`.
    pub keys: Vec<String>,
    pub contents: Contents,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Contents {
    Block(Vec<Entry>),
    Word(Vec<Entry>),
    Enum { repr: Option<&'static str>, variants: Vec<Variant> },
}

/// A field of a struct.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Entry {
    pub doc: Vec<String>,
    pub keys: Vec<String>,
    pub ident: String,
    pub ty: Type,
    pub len: Option<u64>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Plain(&'static str),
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
            if let Contents::Block(entries) | Contents::Word(entries) = &self.contents { &entries[..] } else { &[] };
        entries
            .iter()
            .filter_map(|entry| if let Type::Defined(id, stem) = &entry.ty { Some((*id, stem.as_str())) } else { None })
    }

    /// What the derive adds to its name for the types that it generates.
    pub(super) fn suffixes(&self) -> crate::import::names::Derived {
        match self.contents {
            Contents::Block(_) => &[("", "Regs"), ("", "Parts")],
            Contents::Word(_) => &[("", "Bits")],
            Contents::Enum { .. } => &[],
        }
    }
}

#[derive(Default)]
pub(super) struct Types {
    all: Vec<Rc<Definition>>,
    ids: HashMap<Rc<Definition>, Id>,
}

impl Types {
    pub(super) fn add(&mut self, keys: Vec<String>, contents: Contents) -> Id {
        *self.ids.entry(Rc::new(Definition { keys, contents })).or_insert_with_key(|definition| {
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

/// The smallest integer with this many bits.
pub(super) fn integer(bits: u64) -> &'static str {
    match bits {
        ..=8 => "u8",
        9..=16 => "u16",
        17..=32 => "u32",
        _ => "u64",
    }
}
