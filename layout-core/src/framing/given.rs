//! A record with `given`, once it has its values.

use core::fmt;
use core::marker::PhantomData;

use super::{ByArgs, Form};
use crate::cast::halves;
use crate::error::{Cause, Error, attempt};
use crate::field::{Filled, Stated};
use crate::layout::Layout;
use crate::record::label_of;
use crate::wire::{self, Context, Parsed, Takes, Wire, WireWith};
use crate::{ByteOrder, Overlay, Record, Records};

/// What `Foo::given(..)` returns: the functions of [`Overlay`](trait@Overlay), for these values and the byte order `O`.
///
/// ```
/// use layout_core::Overlay;
///
/// #[derive(Overlay)]
/// #[overlay(endian = big, given = [width: u8])]
/// struct Cell<'a> {
///     #[overlay(len = width)]
///     text: &'a str,
/// }
///
/// assert_eq!(Cell::given(2).view(b"abc")?.text(), "ab");
/// assert_eq!(Cell::given(1).iter(b"abc").count(), 3);
/// # Ok::<(), layout_core::Error>(())
/// ```
pub struct With<T: Takes, O> {
    args: T::Args,
    order: PhantomData<fn() -> O>,
}

/// The order of a [`With`] for a record with `endian = generic`, until [`ordered`](With::ordered) names one.
#[derive(Debug)]
pub enum Unordered {}

/// The record `T` in the order `O`, for [`Records`].
#[derive(Debug)]
pub struct Told<T, O>(PhantomData<(T, O)>);

impl<T: Overlay, O> Overlay for Told<T, O> {
    const LAYOUT: &'static Layout = T::LAYOUT;
}

impl<T: Overlay + Wire, O: ByteOrder> Record for Told<T, O> {
    type Item = T;
    type Order = O;
}

/// `Foo::given`
#[folded]
pub const fn with<T: Takes, O>(args: T::Args) -> With<T, O> {
    With { args, order: PhantomData }
}

/// The error of reading or writing a type with `given` without its values. The build refuses a field that would.
#[folded]
#[must_use]
pub fn not_given(cx: Context) -> Error {
    Error::plain(cx.label, Cause::NotGiven)
}

impl<T: Takes> With<T, Unordered> {
    /// The same, in the order `E`.
    #[folded]
    #[must_use]
    pub const fn ordered<E: ByteOrder>(self) -> With<T, E> {
        with(self.args)
    }
}

#[allow(clippy::missing_errors_doc, reason = "each fails as the function that it names does")]
impl<T: Overlay + Takes + WireWith<T::Args>, O: ByteOrder> With<T, O> {
    #[folded]
    fn parse(self, bytes: &[u8]) -> Result<(usize, T::Marks), Error> {
        Ok(attempt!(T::parse_with::<O>(bytes, Context::top::<T>(), self.args), |error| error.within(0)))
    }

    /// [`Overlay::view`]
    #[folded]
    pub fn view(self, bytes: &[u8]) -> Result<T::Ref<'_, O>, Error> {
        let (size, marks) = attempt!(self.parse(bytes));
        Ok(T::open_front(bytes, size, marks))
    }

    /// [`Overlay::view_mut`]
    #[folded]
    pub fn view_mut(self, bytes: &mut [u8]) -> Result<T::Mut<'_, O>, Error> {
        Ok(attempt!(self.split_mut(bytes)).0)
    }

    /// [`Overlay::split`]
    #[folded]
    pub fn split(self, bytes: &[u8]) -> Result<(T::Ref<'_, O>, &[u8]), Error> {
        let (size, marks) = attempt!(self.parse(bytes));
        let Some((_, rest)) = halves(bytes, size) else {
            return Err(Error::short(label_of::<T>(), size as u64, 0, bytes.len()));
        };
        Ok((T::open_front(bytes, size, marks), rest))
    }

    /// [`Overlay::split_mut`]
    #[folded]
    pub fn split_mut(self, bytes: &mut [u8]) -> Result<(T::Mut<'_, O>, &mut [u8]), Error> {
        let (size, marks) = attempt!(self.parse(bytes));
        let (record, rest) = wire::cut_mut(bytes, size);
        Ok((T::open_mut(record, marks), rest))
    }

    /// [`Overlay::iter`]
    #[inline]
    pub fn iter(self, bytes: &[u8]) -> Records<'_, Told<T, O>, T::Args> {
        Records::new(bytes, self.args)
    }

    /// [`Overlay::decode`]
    #[inline]
    pub fn decode<'a>(self, bytes: &'a [u8]) -> Result<T, Error>
    where
        T: Form<'a, ByArgs, T::Marks, T::Args>,
    {
        let (size, marks) = self.parse(bytes)?;
        T::own::<O>(Parsed { bytes: wire::cut(bytes, size).0, marks }, Context::top::<T>()).map_err(Error::unplaced)
    }

    /// [`Overlay::encode`]
    #[inline]
    pub fn encode<'a>(self, record: &T, buffer: &mut [u8]) -> Result<usize, Error>
    where
        T: Form<'a, ByArgs, T::Marks, T::Args>,
    {
        let (size, cx) = (self.encoded_len(record)?, Context::top::<T>());
        wire::write::<Stated>(buffer, size, cx, |out| record.emit::<O, _>(out, cx, self.args))
    }

    /// [`Overlay::encoded_len`]
    #[inline]
    pub fn encoded_len<'a>(self, record: &T) -> Result<usize, Error>
    where
        T: Form<'a, ByArgs, T::Marks, T::Args>,
    {
        wire::rehearse::<Stated>(|out| record.emit::<O, _>(out, Context::top::<T>(), self.args))
    }

    /// [`Overlay::encode_filled`]
    #[folded]
    pub fn encode_filled<'a>(self, record: &T, buffer: &mut [u8]) -> Result<usize, Error>
    where
        T: Form<'a, ByArgs, T::Marks, T::Args>,
    {
        let (size, cx) = (self.filled_len(record)?, Context::top::<T>());
        wire::write::<Filled>(buffer, size, cx, |out| record.emit::<O, _>(out, cx, self.args))
    }

    /// [`Overlay::filled_len`]
    #[inline]
    pub fn filled_len<'a>(self, record: &T) -> Result<usize, Error>
    where
        T: Form<'a, ByArgs, T::Marks, T::Args>,
    {
        wire::rehearse::<Filled>(|out| record.emit::<O, _>(out, Context::top::<T>(), self.args))
    }

    /// [`Overlay::encode_to_vec`]
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn encode_to_vec<'a>(self, record: &T) -> Result<alloc::vec::Vec<u8>, Error>
    where
        T: Form<'a, ByArgs, T::Marks, T::Args>,
    {
        let (size, cx) = (self.encoded_len(record)?, Context::top::<T>());
        wire::write_to_vec::<Stated>(size, cx, |out| record.emit::<O, _>(out, cx, self.args))
    }

    /// [`Overlay::encode_filled_to_vec`]
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn encode_filled_to_vec<'a>(self, record: &T) -> Result<alloc::vec::Vec<u8>, Error>
    where
        T: Form<'a, ByArgs, T::Marks, T::Args>,
    {
        let (size, cx) = (self.filled_len(record)?, Context::top::<T>());
        wire::write_to_vec::<Filled>(size, cx, |out| record.emit::<O, _>(out, cx, self.args))
    }
}

impl<T: Takes, O> Clone for With<T, O> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Takes, O> Copy for With<T, O> {}

impl<T: Takes + Overlay, O> fmt::Debug for With<T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}::given(..)", T::LAYOUT.name)
    }
}
