//! The iterators over a list in place.

use core::fmt::{self, Debug};
use core::iter::FusedIterator;
use core::marker::PhantomData;

use crate::ByteOrder;
use crate::wire::list::{measure_next, skip};
use crate::wire::{ListMarks, Parsed, Printer, Wire, cut, cut_mut};

/// The iterator over a [`ListRef`](crate::ListRef).
pub struct ListIter<'a, T, O>(pub(super) Parsed<'a, ListMarks>, pub(super) PhantomData<fn() -> (T, O)>);

/// The iterator over a [`ListMut`](crate::ListMut).
pub struct ListIterMut<'a, T, O> {
    pub(super) bytes: &'a mut [u8],
    pub(super) marks: ListMarks,
    pub(super) elements: PhantomData<fn() -> (T, O)>,
}

impl<'a, T: Wire, O: ByteOrder> Iterator for ListIter<'a, T, O> {
    type Item = T::Ref<'a, O>;

    #[folded]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.0.bytes;
        let (size, marks) = measure_next::<T, O>(bytes, &mut self.0.marks)?;
        self.0.bytes = cut(bytes, size).1;
        Some(T::open_front(bytes, size, marks))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let (skipped, marks) = skip::<T, O>(self.0, n);
        self.0 = Parsed { bytes: cut(self.0.bytes, skipped).1, marks };
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let Parsed { bytes, marks: ListMarks { limit, .. } } = self.0;
        (if T::FIXED.is_some() { limit } else { 0 }, Some(limit.min(bytes.len())))
    }
}

impl<'a, T: Wire, O: ByteOrder> Iterator for ListIterMut<'a, T, O> {
    type Item = T::Mut<'a, O>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (size, marks) = measure_next::<T, O>(self.bytes, &mut self.marks)?;
        let (element, rest) = cut_mut(core::mem::take(&mut self.bytes), size);
        self.bytes = rest;
        Some(T::open_mut(element, marks))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let (skipped, marks) = skip::<T, O>(self.rest().0, n);
        (self.bytes, self.marks) = (cut_mut(core::mem::take(&mut self.bytes), skipped).1, marks);
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest().size_hint()
    }
}

impl<T: Wire, O: ByteOrder> FusedIterator for ListIter<'_, T, O> {}

impl<T: Wire, O: ByteOrder> FusedIterator for ListIterMut<'_, T, O> {}

impl<T, O> Clone for ListIter<'_, T, O> {
    fn clone(&self) -> Self {
        Self(self.0, PhantomData)
    }
}

impl<T: Wire, O: ByteOrder> Debug for ListIter<'_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.debug("ListIter", f)
    }
}

impl<T: Wire, O: ByteOrder> Debug for ListIterMut<'_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rest().debug("ListIterMut", f)
    }
}

impl<T: Wire, O: ByteOrder> ListIter<'_, T, O> {
    fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{name}(")?;
        (&mut *f).list::<T, O>(self.0)?;
        f.write_str(")")
    }
}

impl<T, O> ListIterMut<'_, T, O> {
    /// The remaining elements, for reading.
    fn rest(&self) -> ListIter<'_, T, O> {
        ListIter(Parsed { bytes: self.bytes, marks: self.marks }, PhantomData)
    }
}
