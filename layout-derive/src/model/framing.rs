//! How a variable field is encoded and delimited, and the values that pass from a record to its parts.

use proc_macro2::{Ident, Span, TokenStream};

use super::expr::{Node, Outer};
use super::setting::Setting;

#[derive(Default)]
pub struct Framing {
    pub coding: Coding,
    pub ending: Option<Ending>,
    /// Whether the value must use every byte of its length.
    pub exact: bool,
}

/// What reads a value, or each element of a list.
#[derive(Default)]
pub enum Coding {
    /// Its type.
    #[default]
    Plain,
    /// This codec.
    Codec(Setting),
    /// Its type, in so many bits.
    Bits(Setting),
    /// Its type, perhaps in so many bits, without taking room.
    Peek(Option<Setting>),
    /// The type inside its `Box`. If that is optional, it is found again on each access.
    Boxed { is_optional: bool },
    /// Its type, with these values.
    Args(Vec<Argument>),
}

pub struct Argument {
    pub name: Ident,
    pub value: Node,
}

/// What ends a value before its bytes do.
pub enum Ending {
    Terminator(Setting),
    /// The element for which this holds.
    Until(Node),
}

/// How a length or a count is stored before its data.
pub enum Prefix {
    /// As an integer of so many bytes.
    Int(usize),
    Codec(Setting),
}

/// What a field holds the checksum of.
pub struct Checksum {
    pub span: Span,
    pub value: Node,
    /// The expression as it is written.
    pub text: String,
    /// The first and the last field that it covers, unless that end is the record's.
    pub first: Option<usize>,
    pub last: Option<usize>,
    pub verify: bool,
}

/// A value that an item takes from its parent.
pub struct Given {
    pub name: Ident,
    pub ty: TokenStream,
}

impl Argument {
    /// Passes one of the item's own values on under its name.
    pub fn passing_on(value: &Given) -> Self {
        Self { name: value.name.clone(), value: Node::Outer(Outer::Given(value.name.clone(), Vec::new())) }
    }
}

impl Framing {
    pub const PLAIN: &'static Self = &Self { coding: Coding::Plain, ending: None, exact: false };

    pub fn is_plain(&self) -> bool {
        matches!(self, Self { coding: Coding::Plain, ending: None, exact: false })
    }

    pub fn args(&self) -> &[Argument] {
        if let Coding::Args(args) = &self.coding { args } else { &[] }
    }

    pub fn until(&self) -> Option<&Node> {
        if let Some(Ending::Until(node)) = &self.ending { Some(node) } else { None }
    }

    pub fn has_terminator(&self) -> bool {
        matches!(self.ending, Some(Ending::Terminator(_)))
    }
}
