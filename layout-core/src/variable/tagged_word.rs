//! A tagged union in a word.
//!
//! The derive writes the enum `FooBits` with const functions that read and write it, and those call these.
//! `P` is the union's position, and `Tag` that of its tag.

use super::{read_tag, write_tag};
use crate::Overlay;
use crate::bits::{Declared, Lens, get, misfit, try_set};
use crate::cast::{Plain, bytes_of, bytes_of_mut, zeroed};
use crate::error::{Cause, Error};
use crate::field::Filling;
use crate::layout::{Place, Type, width};
use crate::placement::Shape;

/// A tagged enum whose variants are words.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a tagged enum of words",
    note = "in a word, `tag` goes on a field whose type is an enum with `#[overlay(tagged)]` and no `endian`, and whose variants hold words"
)]
pub trait TaggedWord: Overlay {
    /// Its measures.
    const SHAPE: &'static Shape = &Shape::of(Type::Described(Self::LAYOUT));
    /// `FooBits`.
    type Bits;

    /// Checks every `magic` and `require` in the selected variant.
    fn verify<P: Declared, Tag: Declared>(bytes: &[u8]) -> Result<(), Error>;
}

/// The owned form of a [`TaggedWord`].
#[diagnostic::on_unimplemented(message = "`{Self}` has no owned form, so there is no `decode` or `encode`")]
pub trait DecodeVariant: Sized {
    /// Reads the selected variant.
    fn load<P: Declared, Tag: Declared>(bytes: &[u8]) -> Result<Self, Error>;
    /// Writes the variant, which the tag must select.
    fn store<P: Declared, Tag: Declared, F: Filling>(&self, bytes: &mut [u8]) -> Result<(), Error>;
}

/// The lens of a whole `W`.
#[folded]
const fn whole<W>() -> &'static Lens {
    const {
        &Lens::in_word(
            Place::in_integer(size_of::<W>() * 8, size_of::<W>()),
            size_of::<W>(),
            &crate::error::Label::NONE,
        )
    }
}

/// The word at `at`. A payload that is no word has an error of its own, so any type is taken.
#[folded]
#[must_use]
pub const fn variant_at<W: Plain>(at: &Lens, bytes: &[u8]) -> W {
    let mut word = zeroed::<W>();
    whole::<W>().write(bytes_of_mut(&mut word), get(at, bytes));
    word
}

/// Writes the word of the variant at `at`, and zeros in the rest of the union.
#[folded]
pub const fn put_variant<P: Declared, W: Plain>(at: &Lens, bytes: &mut [u8], word: W) {
    P::LENS.write(bytes, 0);
    at.write(bytes, get(whole::<W>(), bytes_of(&word)));
}

/// Writes `Unknown { tag, bits }`, unless either does not fit.
#[folded]
pub const fn put_unknown<P: Declared, Tag: Declared>(bytes: &mut [u8], tag: i128, bits: u128) -> Result<(), Error> {
    let (room, signed) = const { (Tag::PLACE.width, Tag::FIELD.ty.is_signed()) };
    if !width::fits(tag, room, signed) {
        return Err(misfit(Tag::LABEL, tag, room, signed));
    }
    if let Err(error) = try_set(P::LENS, bytes, bits) {
        return Err(error);
    }
    write_tag::<Tag>(bytes, tag);
    Ok(())
}

/// The error for a variant that the tag does not select.
#[folded]
#[must_use]
pub const fn not_selected<P: Declared>(tag: i128) -> Error {
    Error::wide(P::LABEL, Cause::WrongTag, tag, 0)
}

/// The error of `decode` for a tag that selects nothing.
#[folded]
#[must_use]
pub const fn selects_nothing<P: Declared, Tag: Declared>(bytes: &[u8]) -> Error {
    Error::wide(P::LABEL, Cause::UnknownTag, read_tag::<Tag>(bytes), 0)
}

/// Lets a union of words stand in a record, so that placement gives the one error for that.
#[doc(hidden)]
#[macro_export]
macro_rules! __in_no_record {
    ([$($generics:tt)*] [$($clauses:tt)*] $union:ty) => {
        const _: () = {
            use $crate::__private::{self as p, primitive::{bool, i128, u8, usize}};

            impl<$($generics)*> p::Wire for $union where $($clauses)* {
                const SHAPE: &'static p::Shape = &p::Shape::needing_order(<Self as p::Overlay>::LAYOUT.name);
                const LINK: p::Type = p::Type::Unit;
                type Marks = p::Selection;
                type Room = ();
                type Ref<'a, __O: p::ByteOrder> = ();
                type Mut<'a, __O: p::ByteOrder> = ();

                fn parse<__O: p::ByteOrder>(_: &[u8], __cx: p::Context) -> p::Result<(usize, p::Selection), p::Error> { p::Err(p::not_given(__cx)) }
                fn open<__O: p::ByteOrder>(_: &[u8], _: p::Selection) {}
                fn open_mut<__O: p::ByteOrder>(_: &mut [u8], _: p::Selection) {}
                fn print<__O: p::ByteOrder, __P: p::Printer>(_: p::Parsed<'_, p::Selection>, __to: __P) -> __P::Output { __to.bytes(&[]) }
                fn same<__O: p::ByteOrder>(_: p::Parsed<'_, p::Selection>, _: p::Parsed<'_, p::Selection>) -> bool { true }
                fn digest<__O: p::ByteOrder>(_: p::Parsed<'_, p::Selection>, _: &mut impl p::Hasher) {}
            }

            impl<$($generics)*> p::Tagged for $union where $($clauses)* {
                type Given = ();

                fn select(_: i128) -> usize { 0 }
                fn identify(&self) -> (usize, p::Option<i128>) { (0, p::None) }
                fn visit<__O: p::ByteOrder, __V: p::Visitor<()>>(_: i128, __to: __V) -> __V::Output { __to.unknown() }
            }

            impl<'__a, $($generics)*> p::OwnedAs<'__a, p::Selection> for $union where $($clauses)* {
                fn own<__O: p::ByteOrder>(_: p::Parsed<'__a, p::Selection>, __cx: p::Context) -> p::Result<Self, p::Error> { p::Err(p::not_given(__cx)) }
                fn emit<__O: p::ByteOrder, F: p::Filling>(&self, _: &mut p::Writer<'_, F>, __cx: p::Context) -> p::Checked { p::Err(p::not_given(__cx)) }
            }
        };
    };
}
