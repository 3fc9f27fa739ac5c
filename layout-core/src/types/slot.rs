//! A value that is changed in place.

use core::fmt::{self, Debug};
use core::marker::PhantomData;

use super::array::or_panic;
use crate::Error;
use crate::bits::position::Spot;
use crate::field::{self, Value};

/// Stands in for `&mut V` where the bytes are not a `V` as they lie: they have a byte order, or
/// are a few bits.
///
/// It is what `x_mut()` gives for a word or an enum, and what a number in a list or a tagged union
/// is changed through.
pub struct Slot<'a, V> {
    bytes: &'a mut [u8],
    spot: Spot,
    value: PhantomData<fn() -> V>,
}

impl<'a, V: Value> Slot<'a, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn new(bytes: &'a mut [u8], spot: Spot) -> Self {
        Self { bytes, spot, value: PhantomData }
    }

    /// Reads the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn get(&self) -> V::Get<'_> {
        field::get::<V>(self.bytes, self.spot)
    }

    /// Writes the value.
    ///
    /// # Panics
    ///
    /// If it does not fit, as an enum's `other` variant may not, before anything is written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn set(&mut self, value: V) {
        or_panic(self.try_set(value));
    }

    /// Writes the value.
    ///
    /// # Errors
    ///
    /// If it does not fit. Nothing is written then.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_set(&mut self, value: V) -> Result<(), Error> {
        field::put(self.bytes, self.spot, &value)
    }

    /// Reads the value and writes what `change` makes of it.
    ///
    /// # Panics
    ///
    /// As [`set`](Self::set) does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn update(&mut self, change: impl FnOnce(V::Copied) -> V) {
        self.set(change(V::copy(self.bytes, self.spot)));
    }

    /// Reads the value and writes what `change` makes of it.
    ///
    /// # Errors
    ///
    /// If that does not fit. Nothing is written then.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_update(&mut self, change: impl FnOnce(V::Copied) -> V) -> Result<(), Error> {
        self.try_set(change(V::copy(self.bytes, self.spot)))
    }
}

impl<V: Value<Copied: Debug>> Debug for Slot<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        V::copy(self.bytes, self.spot).fmt(f)
    }
}
