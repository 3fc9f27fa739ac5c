//! An item's type and const parameters, and how its fields' types rest on them.

use proc_macro2::{Ident, TokenStream};

use crate::tokens;

/// All tokens here have `'static` for the item's lifetime.
#[derive(Default)]
pub struct Parameters {
    pub list: Vec<Parameter>,
    /// The names of all, and those of the type parameters.
    pub names: Vec<Ident>,
    pub types: Vec<Ident>,
    /// The item's own `where` clauses.
    pub clauses: Vec<TokenStream>,
}

pub struct Parameter {
    /// `T: Bound` or `const N: usize`.
    pub declaration: TokenStream,
    pub default: Option<TokenStream>,
    /// Whether the item gives it a trait bound, there or in a `where` clause.
    pub is_bounded: bool,
}

/// How a field's type rests on the parameters.
pub enum Usage {
    None,
    /// It is a `PhantomData`, which has no size.
    Marker,
    /// It is a pointer, whose size is known.
    Pointer,
    /// It names only const parameters.
    Const,
    /// It is this type, or an array or a list of it.
    Type(Leaf),
}

/// A type that names a type parameter.
pub struct Leaf {
    pub ty: TokenStream,
    pub form: LeafForm,
    pub is_listed: bool,
}

#[derive(PartialEq, Eq)]
pub enum LeafForm {
    /// `T`
    Parameter,
    /// `W::Address`, with that name.
    Associated(String),
    /// `Header<T>`
    Within,
}

impl Parameters {
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn are_in(&self, code: &TokenStream) -> bool {
        tokens::mentions(code, &self.names)
    }
}

impl Usage {
    pub fn leaf(&self) -> Option<&Leaf> {
        if let Self::Type(leaf) = self { Some(leaf) } else { None }
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    /// Whether the type's size depends on a parameter.
    pub fn decides_size(&self) -> bool {
        matches!(self, Self::Const | Self::Type(_))
    }
}
