//! A value that is changed in place.

use core::fmt::{self, Debug};
use core::marker::PhantomData;

use super::Value;
use super::array::or_panic;
use crate::Error;
use crate::bits::Lens;

/// Stands in for `&mut V` where the bytes are not a `V` as they lie: they have a byte order, or
/// are a few bits.
///
/// It is what `x_mut()` gives for a word or an enum, and what a number in a list or a tagged union
/// is changed through.
pub struct Slot<'a, V> {
    bytes: &'a mut [u8],
    at: Lens,
    value: PhantomData<fn() -> V>,
}

impl<'a, V: Value> Slot<'a, V> {
    #[folded]
    pub(crate) const fn new(bytes: &'a mut [u8], at: &Lens) -> Self {
        Self { bytes, at: *at, value: PhantomData }
    }

    /// Reads the value.
    #[folded]
    #[must_use]
    pub fn get(&self) -> V::Get<'_> {
        super::read::<V>(self.bytes, &self.at)
    }

    /// Writes the value.
    ///
    /// # Panics
    ///
    /// If it does not fit, as an enum's `other` variant may not, before anything is written.
    #[folded]
    #[track_caller]
    pub fn set(&mut self, value: V) {
        or_panic(self.try_set(value));
    }

    /// Writes the value.
    ///
    /// # Errors
    ///
    /// If it does not fit. Nothing is written then.
    #[folded]
    pub fn try_set(&mut self, value: V) -> Result<(), Error> {
        super::put(self.bytes, &self.at, &value)
    }

    /// Reads the value and writes what `change` makes of it.
    ///
    /// # Panics
    ///
    /// As [`set`](Self::set) does.
    #[folded]
    #[track_caller]
    pub fn update(&mut self, change: impl FnOnce(V::Copied) -> V) {
        self.set(change(V::copy(self.bytes, &self.at)));
    }

    /// Reads the value and writes what `change` makes of it.
    ///
    /// # Errors
    ///
    /// If that does not fit. Nothing is written then.
    #[folded]
    pub fn try_update(&mut self, change: impl FnOnce(V::Copied) -> V) -> Result<(), Error> {
        self.try_set(change(V::copy(self.bytes, &self.at)))
    }
}

impl<V: Value<Copied: Debug>> Debug for Slot<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        V::copy(self.bytes, &self.at).fmt(f)
    }
}

/// The items of `Store` for one that reads by value, and so lends a [`Slot`].
macro_rules! by_value {
    () => {
        type Get<'a> = Self::Raw;
        type Mut<'a, V: $crate::field::Value<Store = Self>> = $crate::Slot<'a, V>;

        #[folded]
        fn read<'a>(bytes: &'a [u8], at: &Lens) -> Self::Get<'a> {
            Self::copy(bytes, at)
        }

        #[folded]
        fn borrow<'a, V: $crate::field::Value<Store = Self>>(bytes: &'a mut [u8], at: &Lens) -> $crate::Slot<'a, V> {
            $crate::Slot::new(bytes, at)
        }
    };
}

/// The const `get_mut` of such a store.
macro_rules! lends_slot {
    ([$($generics:tt)*] $store:ty) => {
        impl<$($generics)*> $store {
            #[folded]
            pub const fn get_mut<'a, V: $crate::field::Value>(self, bytes: &'a mut [u8], at: &Lens) -> $crate::Slot<'a, V> {
                $crate::Slot::new(bytes, at)
            }
        }
    };
}

pub(crate) use {by_value, lends_slot};
