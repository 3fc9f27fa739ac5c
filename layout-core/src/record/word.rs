//! What every `FooBits` offers.

use core::fmt::Debug;
use core::hash::Hash;

use super::label_of;
use crate::bits::{Lens, misfit};
use crate::cast::{Primitive, bytes_of, bytes_of_mut, reinterpret, zeroed};
use crate::field::Stated;
use crate::field::{Decode, Field, Scalar};
use crate::layout::Place;
use crate::layout::width::ones;
use crate::reflect::defaults::initial;
use crate::{Error, NativeEndian, Overlay};

/// The bits of a word: an integer, with accessors.
///
/// A word has `new`, `from_bits`, `try_from_bits` and `to_bits` as its own too, and there they are
/// const. Where a field has taken one of the names, the function is still here.
pub trait Word: Primitive + Debug + Eq + Hash + Default {
    /// The annotated item.
    type Item: Overlay + Field;
    /// The smallest unsigned integer that holds the word.
    type Int: Primitive;

    /// The word with every `default` and `magic` in place, and zeros elsewhere.
    const NEW: Self = initial(Self::Item::LAYOUT, Place::of_word(Self::Item::LAYOUT));

    /// Returns [`NEW`](Self::NEW).
    #[inline]
    #[must_use]
    fn new() -> Self {
        Self::NEW
    }

    /// The word with these bits.
    ///
    /// # Panics
    ///
    /// If a bit above the word's width is set, as can happen with `word = u24`.
    #[inline]
    #[must_use]
    #[track_caller]
    fn from_bits(bits: Self::Int) -> Self {
        match Self::try_from_bits(bits) {
            Ok(word) => word,
            Err(error) => panic!("{error}"),
        }
    }

    /// The word with these bits.
    ///
    /// # Errors
    ///
    /// If a bit above the word's width is set.
    #[inline]
    fn try_from_bits(bits: Self::Int) -> Result<Self, Error> {
        word_from_bits(bits)
    }

    /// The bits.
    #[inline]
    #[must_use]
    fn to_bits(self) -> Self::Int {
        reinterpret(self)
    }

    /// Checks the bits as [`Overlay::view`] does in a record that holds the word.
    ///
    /// # Errors
    ///
    /// If a `magic` or `require` does not hold.
    #[inline]
    fn check(&self) -> Result<(), Error> {
        Self::Item::verify::<NativeEndian>(bytes_of(self), word_lens::<Self>())
    }

    /// The annotated struct with this word's values.
    ///
    /// # Errors
    ///
    /// If an enum has no variant for its number, or a `magic` or `require` does not hold.
    #[inline]
    fn to_fields(self) -> Result<Self::Item, Error>
    where
        Self::Item: Decode,
    {
        self.check()?;
        Self::Item::load::<NativeEndian>(bytes_of(&self), word_lens::<Self>())
    }

    /// The word with the values of the annotated struct, and zeros where it has no field.
    ///
    /// # Errors
    ///
    /// If a value does not fit its field, or a `magic` or `require` does not hold.
    #[inline]
    fn from_fields(fields: &Self::Item) -> Result<Self, Error>
    where
        Self::Item: Decode,
    {
        let mut word = zeroed::<Self>();
        fields.store::<NativeEndian, Stated>(bytes_of_mut(&mut word), word_lens::<Self>())?;
        word.check()?;
        Ok(word)
    }
}

#[folded]
pub(crate) const fn word_lens<W: Word>() -> &'static Lens {
    const { &Lens::in_word(Place::of_word(W::Item::LAYOUT), size_of::<W>(), label_of::<W::Item>()) }
}

/// `new`, as a const function. Being generic, it keeps `cargo check` from evaluating every word's `NEW`.
#[folded]
#[must_use]
pub const fn new_word<W: Word>() -> W {
    W::NEW
}

/// `try_from_bits`, as a const function.
#[folded]
pub const fn word_from_bits<W: Word>(bits: W::Int) -> Result<W, Error> {
    let (raw, width) = (Scalar::to_raw(bits), const { W::Item::LAYOUT.bits as usize });
    if raw > ones(width) {
        return Err(misfit(label_of::<W::Item>(), raw as i128, width, false));
    }
    Ok(reinterpret(bits))
}
