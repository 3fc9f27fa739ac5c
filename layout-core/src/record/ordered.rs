//! A record with `endian = generic`, given an order.

use core::marker::PhantomData;

use super::{Overlay, Record};
use crate::ByteOrder;
use crate::error::Error;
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
        wire::encode::<T, E>(record, buffer, Context::top::<T>())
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
        wire::measure::<T, E>(record, Context::top::<T>())
    }
}
