//! What the way a type is written tells. It only chooses between forms of generated code, all of
//! which reach the type's meaning through traits.

use proc_macro2::{Span, TokenStream};

use super::parameters::Usage;

pub const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

pub struct FieldType {
    /// The type as it is written, but for the `Option` of a field with `when`.
    pub written: TokenStream,
    /// The same with `'static` for the item's lifetime, for use outside the item.
    pub outside: TokenStream,
    /// The spans of its first and its last token.
    pub span: Span,
    pub last_span: Span,
    pub class: Class,
    /// The element and the length, if it is an array.
    pub array: Option<(TokenStream, TokenStream)>,
    /// The element, if it is a `List` or a `Vec`.
    pub listed: Option<TokenStream>,
    /// How deep arrays nest in what is stored.
    pub dimensions: usize,
    /// What is stored, or its innermost element, if that is written as a number or `bool`.
    pub leaf: Option<Number>,
    pub heap: Option<Heap>,
    pub usage: Usage,
    /// Whether it stands in for a type that was refused.
    pub stand_in: bool,
    /// What to write instead, if it is named as a type of `std` that has no layout. It may be the user's own.
    pub remedy: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Plain,
    /// A function pointer, or an `Option` of one.
    Function,
    /// It borrows, and finds its own end.
    Borrowed,
    /// A slice, a `str` or a `List`, which takes all the bytes that it is given.
    Unbounded,
    /// A `List` whose elements borrow, and so may be the record itself.
    Recursive,
    /// A `Box`, which may hold the record too.
    Boxed,
}

/// A type that is written as one of `alloc`'s.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heap {
    Bytes,
    Elements,
    /// It may be the user's own `String`.
    Text,
}

/// A type whose accessors need no trait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Unsigned,
    Signed,
    Float,
    Flag,
}

impl FieldType {
    /// Whether its leaf is a number or `bool`.
    pub fn is_primitive(&self) -> bool {
        self.leaf.is_some()
    }

    /// Whether it is one number or `bool`.
    pub fn is_scalar(&self) -> bool {
        self.is_primitive() && self.dimensions == 0
    }

    pub fn borrows(&self) -> bool {
        !matches!(self.class, Class::Plain | Class::Function)
    }

    pub fn is_unbounded(&self) -> bool {
        matches!(self.class, Class::Unbounded | Class::Recursive)
    }

    /// Whether it is a `Vec` or a `Box` of a type parameter.
    pub fn holds_parameter(&self) -> bool {
        let is_allocated = self.heap.is_some() || self.class == Class::Boxed;
        is_allocated && self.usage.leaf().is_some_and(|leaf| !matches!(leaf.form, super::LeafForm::Within))
    }

    pub fn may_recurse(&self) -> bool {
        matches!(self.class, Class::Recursive | Class::Boxed)
    }
}
