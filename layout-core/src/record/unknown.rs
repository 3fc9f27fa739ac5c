//! An enum's unknown number as an error, which takes the enum's name from its layout.

use core::fmt::{self, Display};

use super::label_of;
use crate::Overlay;
use crate::error::{Cause, Error};
use crate::field::unknown::UnknownValue;
use crate::field::{Integer, Value};

impl<E: Value<Store: Integer> + Overlay> From<UnknownValue<E>> for Error {
    fn from(unknown: UnknownValue<E>) -> Self {
        unknown_value::<E>(unknown.integer().0)
    }
}

/// The error for a number that the enum `E` has no variant for.
#[must_use]
pub const fn unknown_value<E: Overlay>(number: i128) -> Error {
    Error::wide(label_of::<E>(), Cause::Unknown, number, 0)
}

impl<E: Value<Store: Integer> + Overlay> Display for UnknownValue<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&Error::from(*self), f)
    }
}

impl<E: Value<Store: Integer> + Overlay> core::error::Error for UnknownValue<E> {}
