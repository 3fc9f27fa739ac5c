//! The derive in a scope that has no prelude, shadows the names it might use, and renames its crate.
#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]
#![allow(non_camel_case_types, non_upper_case_globals)]

/// Declares unit structs that take these names in both namespaces.
macro_rules! shadow {
    ($($name:ident)*) => {$(
        #[doc = "Not the standard one."]
        pub struct $name;
    )*};
}
shadow!(Result Ok Err Option Some None Default Clone Copy Debug From Sized Error E u8 u64 usize bool i128);
// A pattern cannot bind any of these names.
shadow!(value bytes bits marks size tag word handle bus base mock view f other state index raw result);

/// Not the standard one.
pub mod core {}
/// Not the real one.
pub mod layout_core {}

/// Its fields have the names of keywords, of the library's functions and of its attributes.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, endian = big)]
pub struct Names {
    /// Byte 0.
    pub r#type: ::core::primitive::u8,
    /// Byte 1.
    pub new: ::core::primitive::u8,
    /// Byte 2.
    pub len: ::core::primitive::u8,
    /// Byte 3.
    pub rest: ::core::primitive::u8,
    /// Byte 4.
    pub x: ::core::primitive::u8,
    /// Byte 5.
    pub as_bytes: ::core::primitive::u8,
}

/// An enum.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, bits = 4)]
pub enum Choice {
    /// The first.
    Ok,
    /// The second.
    None,
}

/// A newtype.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine)]
pub struct Wrapped(pub u16);

/// A word.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, word = u8)]
pub struct Nibbles {
    /// The low one.
    pub from_bits: Choice,
    /// The high one.
    #[overlay(bits = 4)]
    pub value: u16,
}

/// A tagged union.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, tagged, endian = big)]
pub enum Either {
    /// A number.
    #[overlay(tag = 1)]
    Some(Wrapped),
    /// Nothing.
    #[overlay(tag = 2)]
    Err,
}

/// A variable record that flattens those names.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, endian = generic)]
pub struct Outer<'r> {
    /// The names.
    #[overlay(flatten)]
    pub names: Names,
    /// The word.
    #[overlay(flatten)]
    pub nibbles: Nibbles,
    /// The union.
    #[overlay(tag = names.new)]
    pub either: Either,
    /// The tail.
    #[overlay(len = names.len - 1)]
    pub bytes: &'r [::core::primitive::u8],
}

/// A register block.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, registers)]
pub struct Block {
    /// A register.
    pub nibbles: Nibbles,
}

/// A record that is accessed as one.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, endian = big, volatile)]
pub struct Shared {
    /// An array with a default.
    #[overlay(default = [Wrapped(1), Wrapped(2)])]
    pub pair: [Wrapped; 2],
}

/// Its parameters have names that the derive might want.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, endian = generic)]
pub struct Several<'r, E, P, const O: ::core::primitive::usize> {
    /// Some of the first.
    pub value: [E; O],
    /// The length.
    pub size: P,
    /// The tail.
    #[overlay(len = size)]
    pub bytes: &'r [::core::primitive::u8],
}

/// Likewise.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, registers)]
pub struct Blocks<P, const B: ::core::primitive::usize> {
    /// The registers.
    pub value: [P; B],
}

/// A variant with named fields.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, tagged, endian = big)]
pub enum Named<T> {
    /// The only one.
    #[overlay(tag = 1)]
    Some {
        /// A number.
        number: T,
    },
}

/// A tagged union of words.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, tagged)]
pub enum Operands {
    /// The only one.
    #[overlay(tag = 1)]
    Ok(Nibbles),
}

/// A word that holds it.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, word = u16)]
pub struct Instruction {
    /// The tag.
    pub tag: ::core::primitive::u8,
    /// The union.
    #[overlay(tag = tag)]
    pub bits: Operands,
}

/// Only its users are warned.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, endian = big)]
#[deprecated]
pub struct Old {
    /// A number.
    pub number: u16,
}

/// Likewise.
#[derive(::bytes_of_mine::Overlay)]
#[overlay(crate = ::bytes_of_mine, endian = big)]
#[deprecated]
pub struct OldVariable {
    /// A number.
    #[overlay(when = 1)]
    pub number: ::core::option::Option<u16>,
}

#[cfg(test)]
mod tests {
    use super::{EitherRef, Names, NamesView, Outer, Wrapped};
    use ::bytes_of_mine::{BigEndian, Ordered, Overlay, VariableView, View};
    use ::core::{assert, assert_eq, matches};

    #[::core::prelude::v1::test]
    fn b10_each_field_reads_its_own_byte() {
        let names = Names::view(&[10, 11, 12, 13, 14, 15]).unwrap();
        let read = [names.r#type(), names.new(), names.len(), names.rest(), names.x(), names.as_bytes()];
        assert_eq!(read, [10, 11, 12, 13, 14, 15]);
        assert_eq!(View::as_bytes(&<NamesView as View>::new().with_type(1).with_new(2)), [1, 2, 0, 0, 0, 0]);
    }

    #[::core::prelude::v1::test]
    fn b10_lifted_names_win_over_the_librarys_too() {
        let outer = Ordered::<Outer<'_>, BigEndian>::view(&[0, 1, 2, 3, 4, 5, 0x71, 0x12, 0x34, 9]).unwrap();
        assert_eq!((outer.len(), outer.as_bytes(), outer.value(), outer.bytes()), (2, 5, 7, &[9][..]));
        assert_eq!(VariableView::len(&outer), 10);
        assert!(matches!(outer.either(), EitherRef::Some(Wrapped(0x1234))));
    }
}
