//! What tells one instance of a description with parameters from another.

use super::Type;

/// What a type or const parameter stands for, as far as the layout shows it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Argument {
    /// The value of a const parameter. A `bool` or a `char` is its number.
    Number(i128),
    /// The type of a type parameter that a field has.
    Type(Type),
    /// An associated type of a parameter that a field has, and its name.
    Associated(&'static str, Type),
    /// A field's type that the parameter is passed to, and whose own arguments show it.
    Within(Type),
    /// A type that takes no part in the layout.
    Marker,
}
