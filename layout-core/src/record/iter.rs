//! The iterator over records that lie one after another.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::{Record, Ref, label_of};
use crate::error::{Cause, Error};
use crate::wire::{Context, Wire, WireWith};

/// The iterator that [`Overlay::iter`](crate::Overlay::iter) returns.
#[must_use = "an iterator does nothing unless it is consumed"]
pub struct Records<'a, T, A = ()> {
    bytes: &'a [u8],
    /// The size of the record at their front that has been returned, or `usize::MAX` if it was bad.
    last: usize,
    /// The number of bytes at the start.
    len: usize,
    /// What each record is given.
    args: A,
    record: PhantomData<fn() -> T>,
}

impl<'a, T, A> Records<'a, T, A> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], args: A) -> Self {
        Self { bytes, last: 0, len: bytes.len(), args, record: PhantomData }
    }

    /// The bytes that have not been read yet. After an error, they start with the bad record.
    #[must_use]
    pub fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.last..).unwrap_or(self.bytes)
    }

    /// The offset of [`rest`](Self::rest) in the bytes that were given: of the next record, or of the bad one.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.len - self.rest().len()
    }
}

impl<'a, T: Record<Item: WireWith<A>>, A: Copy> Iterator for Records<'a, T, A> {
    type Item = Result<Ref<'a, T>, Error>;

    #[folded]
    fn next(&mut self) -> Option<Self::Item> {
        // Stepping over a record is put off until now. With no test between a tagged union's check and
        // its use, the optimiser makes one dispatch of the two.
        self.bytes = match crate::cast::halves(self.bytes, self.last) {
            None | Some((_, [])) => return None,
            Some((_, rest)) => rest,
        };
        let error = match T::Item::parse_with::<T::Order>(self.bytes, Context::top::<T>(), self.args) {
            Ok((0, _)) if T::Item::HEAD == 0 => Error::plain(label_of::<T>(), Cause::NoSize),
            Ok((size, marks)) => {
                self.last = size;
                return Some(Ok(T::Item::open_front(self.bytes, size, marks)));
            }
            Err(error) => error,
        };
        self.last = usize::MAX;
        Some(Err(error.within(self.len - self.bytes.len())))
    }
}

impl<T: Record<Item: WireWith<A>>, A: Copy> FusedIterator for Records<'_, T, A> {}

impl<T, A: Copy> Clone for Records<'_, T, A> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T, A> fmt::Debug for Records<'_, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("remaining", &self.rest().len()).finish()
    }
}
