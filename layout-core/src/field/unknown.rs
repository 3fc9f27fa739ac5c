//! A number that an enum has no name for.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use super::{Integer, Raw, Value};
use crate::bits::Lens;
use crate::error::{Cause, Error};

/// The error of reading the enum `E` from a number that none of its variants has.
///
/// ```
/// use layout_core::Overlay;
///
/// #[derive(Overlay, Debug)]
/// #[repr(u8)]
/// enum Mode { Off, Slow, Fast }
///
/// let error = Mode::try_from(3).unwrap_err();
/// assert_eq!(error.value(), 3);
/// assert_eq!(error.to_string(), "Mode has no variant for 3");
/// ```
pub struct UnknownValue<E: Value>(Raw<E>, PhantomData<fn() -> E>);

impl<E: Value> UnknownValue<E> {
    /// The error for this number.
    #[must_use]
    pub const fn new(value: Raw<E>) -> Self {
        Self(value, PhantomData)
    }

    /// The number.
    #[must_use]
    pub const fn value(&self) -> Raw<E> {
        self.0
    }
}

impl<E: Value<Store: Integer>> UnknownValue<E> {
    #[folded]
    pub(crate) fn integer(&self) -> (i128, bool) {
        E::Store::integer(self.0)
    }
}

/// The error of `decode`, which names the field.
#[folded]
pub fn unknown_at<E: Value<Store: Integer>>(unknown: UnknownValue<E>, at: &Lens) -> Error {
    Error::wide(at.label, Cause::Unknown, unknown.integer().0, 0)
}

impl<E: Value> Clone for UnknownValue<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E: Value> Copy for UnknownValue<E> {}

impl<E: Value<Store: Integer>> PartialEq for UnknownValue<E> {
    fn eq(&self, other: &Self) -> bool {
        self.integer() == other.integer()
    }
}

impl<E: Value<Store: Integer>> Eq for UnknownValue<E> {}

impl<E: Value<Store: Integer>> Hash for UnknownValue<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.integer().hash(state);
    }
}

impl<E: Value<Store: Integer>> Debug for UnknownValue<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("UnknownValue").field(&self.integer().0).finish()
    }
}

/// Turns a size and a sign into the integer that holds an enum's number.
pub trait Holder {
    /// The integer.
    type Type;
}

/// The size in bytes, and the sign.
pub struct Int<const SIZE: usize, const SIGNED: bool>;

macro_rules! holders {
    ($($size:literal $unsigned:ident $signed:ident)*) => {$(
        impl Holder for Int<$size, false> {
            type Type = $unsigned;
        }

        impl Holder for Int<$size, true> {
            type Type = $signed;
        }
    )*};
}

holders!(1 u8 i8 2 u16 i16 4 u32 i32 8 u64 i64 16 u128 i128);
