//! Values that a part takes from its parent.

use core::marker::PhantomData;
use core::ops::Range;

use super::fixed::alone;
use super::{Context, Wire};
use crate::cast::{Plain, bytes_of, bytes_of_mut, zeroed};
use crate::error::{Error, Label};
use crate::field::Decode;
use crate::field::Stated;
use crate::{ByteOrder, NativeEndian};

/// A type that can be read once it has the values `A`. Every type can with none.
pub trait WireWith<A>: Wire {
    /// [`Wire::parse`]
    fn parse_with<O: ByteOrder>(bytes: &[u8], cx: Context, args: A) -> Result<(usize, Self::Marks), Error>;
}

impl<T: Wire> WireWith<()> for T {
    #[folded]
    fn parse_with<O: ByteOrder>(bytes: &[u8], cx: Context, (): ()) -> Result<(usize, T::Marks), Error> {
        T::parse::<O>(bytes, cx)
    }
}

impl<T: Wire> WireWith<Stash> for T {
    #[folded]
    fn parse_with<O: ByteOrder>(bytes: &[u8], cx: Context, args: Stash) -> Result<(usize, T::Marks), Error> {
        T::parse_stashed::<O>(bytes, cx, args)
    }
}

/// The struct in which the derive gathers the values of a `given`.
pub trait Values: Copy + 'static {}

/// A record or tagged union with `given`, or a list of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` takes no values",
    note = "remove `args`, or declare them on the type with `#[overlay(given = [name: Type])]`"
)]
pub trait Takes {
    /// A struct with a field for each value.
    type Args: Values;
    /// What reads it.
    type Reader;

    /// The values as bytes, if they can be.
    #[inline]
    fn stash(_: Self::Args) -> Option<Stash> {
        None
    }
}

/// The values that `T` is given, as the last parameter of a [`ListRef`](crate::ListRef) or a [`FarRef`](crate::FarRef).
pub type Args<T> = <T as Takes>::Args;

/// The values for the elements of an owned list, whose own type cannot name theirs.
#[derive(Clone, Copy)]
pub struct Stash([u8; 16]);

impl Stash {
    /// No values.
    pub const EMPTY: Self = Self([0; 16]);
}

/// Moves a `T` into a [`Stash`] at an offset, or out of one.
///
/// The derive calls these methods on `&Stashed`. The inherent ones answer for a type with a layout, those of
/// [`StashedBytes`] for a word or a view, and those of [`NotStashed`] for any other.
pub struct Stashed<T>(pub PhantomData<T>);

#[allow(missing_docs, reason = "see `Stashed`")]
impl<T: Decode> Stashed<T> {
    #[inline]
    pub fn put(&self, value: &T, stash: &mut Stash, offset: &mut usize) -> Option<()> {
        let bytes = stash.0.get_mut(advance(offset, T::HEAD))?;
        value.store::<NativeEndian, Stated>(bytes, &alone::<T, NativeEndian>(&Label::NONE)).ok()
    }

    #[inline]
    pub fn take(&self, stash: &Stash, offset: &mut usize) -> Option<T> {
        let bytes = stash.0.get(advance(offset, T::HEAD))?;
        T::load::<NativeEndian>(bytes, &alone::<T, NativeEndian>(&Label::NONE)).ok()
    }
}

#[allow(missing_docs, reason = "see `Stashed`")]
pub trait StashedBytes<T: Plain> {
    #[inline]
    fn put(&self, value: &T, stash: &mut Stash, offset: &mut usize) -> Option<()> {
        stash.0.get_mut(advance(offset, size_of::<T>())).map(|bytes| bytes.copy_from_slice(bytes_of(value)))
    }

    #[inline]
    fn take(&self, stash: &Stash, offset: &mut usize) -> Option<T> {
        let mut value = zeroed::<T>();
        bytes_of_mut(&mut value).copy_from_slice(stash.0.get(advance(offset, size_of::<T>()))?);
        Some(value)
    }
}

impl<T: Plain> StashedBytes<T> for Stashed<T> {}

#[allow(missing_docs, reason = "see `Stashed`")]
pub trait NotStashed<T> {
    fn put(&self, _: &T, _: &mut Stash, _: &mut usize) -> Option<()> {
        None
    }

    fn take(&self, _: &Stash, _: &mut usize) -> Option<T> {
        None
    }
}

impl<T> NotStashed<T> for &Stashed<T> {}

#[inline]
fn advance(offset: &mut usize, size: usize) -> Range<usize> {
    *offset += size;
    *offset - size..*offset
}

/// The arguments of a variant that takes none, whatever its union is given.
#[folded]
pub fn no_args<G>(_: G) -> Result<(), Error> {
    Ok(())
}
