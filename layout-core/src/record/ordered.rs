//! A record with `endian = generic`, given an order.

use core::marker::PhantomData;

use super::{Overlay, Record};
use crate::ByteOrder;
use crate::error::Error;
use crate::field::{Filled, Stated};
use crate::layout::Layout;
use crate::wire::{self, Context, Owned, Wire};

/// A record with `endian = generic`, given the order `E`.
///
/// The type has no values. It offers the functions of [`Overlay`](crate::Overlay).
///
/// ```
/// use layout_core::{BigEndian, LittleEndian, Ordered, Overlay};
///
/// #[derive(Overlay)]
/// #[overlay(endian = generic)]
/// struct Version {
///     major: u16,
/// }
///
/// assert_eq!(Ordered::<Version, BigEndian>::view(&[0, 2])?.major(), 2);
/// assert_eq!(Ordered::<Version, LittleEndian>::decode(&[2, 0])?.major, 2);
/// # Ok::<(), layout_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Ordered<T, E>(PhantomData<(T, E)>);

/// Marks a record with `endian = generic`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not have `endian = generic`",
    note = "a record with a byte order of its own is used without `Ordered`"
)]
pub trait Generic: Overlay + Wire {}

impl<T: Generic, E: ByteOrder> Overlay for Ordered<T, E> {
    const LAYOUT: &'static Layout = &Layout { endian: Some(crate::Endian::of::<E>()), ..*T::LAYOUT };
}

impl<T: Generic, E: ByteOrder> Record for Ordered<T, E> {
    type Item = T;
    type Order = E;
}

impl<T: Generic, E: ByteOrder> Ordered<T, E> {
    /// [`Overlay::decode`], in the order `E`.
    ///
    /// # Errors
    ///
    /// As there.
    #[inline]
    pub fn decode<'a>(bytes: &'a [u8]) -> Result<T, Error>
    where
        T: Owned<'a>,
    {
        wire::decode::<T, E>(bytes, Context::top::<T>())
    }

    /// [`Overlay::encode`], in the order `E`.
    ///
    /// # Errors
    ///
    /// As there.
    #[inline]
    pub fn encode<'a>(record: &T, buffer: &mut [u8]) -> Result<usize, Error>
    where
        T: Owned<'a>,
    {
        wire::encode::<T, E, Stated>(record, buffer, Context::top::<T>())
    }

    /// [`Overlay::encoded_len`], in the order `E`.
    ///
    /// # Errors
    ///
    /// As there.
    #[inline]
    pub fn encoded_len<'a>(record: &T) -> Result<usize, Error>
    where
        T: Owned<'a>,
    {
        wire::measure::<T, E, Stated>(record, Context::top::<T>())
    }

    /// [`Overlay::encode_filled`]
    ///
    /// # Errors
    ///
    /// As for that.
    #[folded]
    pub fn encode_filled<'a>(record: &T, buffer: &mut [u8]) -> Result<usize, Error>
    where
        T: Owned<'a>,
    {
        wire::encode::<T, E, Filled>(record, buffer, Context::top::<T>())
    }

    /// [`Overlay::filled_len`]
    ///
    /// # Errors
    ///
    /// As for that.
    #[inline]
    pub fn filled_len<'a>(record: &T) -> Result<usize, Error>
    where
        T: Owned<'a>,
    {
        wire::measure::<T, E, Filled>(record, Context::top::<T>())
    }

    /// [`Overlay::encode_to_vec`]
    ///
    /// # Errors
    ///
    /// As for that.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn encode_to_vec<'a>(record: &T) -> Result<alloc::vec::Vec<u8>, Error>
    where
        T: Owned<'a>,
    {
        wire::encode_to_vec::<T, E, Stated>(record, Context::top::<T>())
    }

    /// [`Overlay::encode_filled_to_vec`]
    ///
    /// # Errors
    ///
    /// As for that.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn encode_filled_to_vec<'a>(record: &T) -> Result<alloc::vec::Vec<u8>, Error>
    where
        T: Owned<'a>,
    {
        wire::encode_to_vec::<T, E, Filled>(record, Context::top::<T>())
    }
}
