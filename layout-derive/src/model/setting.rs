//! What items and fields can both be given.

use proc_macro2::{Span, TokenStream};

/// A constant from an attribute, which only the compiler can evaluate.
pub struct Setting {
    /// Where its key stands.
    pub span: Span,
    pub value: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Big,
    Little,
    Native,
    /// That of whatever holds the item.
    Inherited,
}
