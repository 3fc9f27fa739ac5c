//! The iterators over a list in place.

use core::fmt::{self, Debug};
use core::iter::FusedIterator;

use super::list_wire::measure_next;
use super::{ListMarks, Parsed, Wire, cut, cut_mut};
use crate::{ByteOrder, ListMut, ListRef};

/// The iterator over a [`ListRef`].
pub struct ListIter<'a, T, O>(pub(super) ListRef<'a, T, O>);

/// The iterator over a [`ListMut`].
pub struct ListIterMut<'a, T, O>(pub(super) ListMut<'a, T, O>);

impl<'a, T: Wire, O: ByteOrder> Iterator for ListIter<'a, T, O> {
    type Item = T::Ref<'a, O>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.0.list.bytes;
        let (size, marks) = measure_next::<T, O>(bytes, &mut self.0.list.marks)?;
        self.0.list.bytes = cut(bytes, size).1;
        Some(T::open_front(bytes, size, marks))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let (skipped, marks) = self.0.past(n);
        self.0 = ListRef::new(cut(self.0.list.bytes, skipped).1, marks);
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let Parsed { bytes, marks: ListMarks { limit, .. } } = self.0.list;
        (if T::FIXED.is_some() { limit } else { 0 }, Some(limit.min(bytes.len())))
    }
}

impl<'a, T: Wire, O: ByteOrder> Iterator for ListIterMut<'a, T, O> {
    type Item = T::Mut<'a, O>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (size, marks) = measure_next::<T, O>(self.0.bytes, &mut self.0.marks)?;
        let (element, rest) = cut_mut(core::mem::take(&mut self.0.bytes), size);
        self.0.bytes = rest;
        Some(T::open_mut(element, marks))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let (skipped, marks) = self.0.to_ref().past(n);
        self.0 = ListMut::new(cut_mut(core::mem::take(&mut self.0.bytes), skipped).1, marks);
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.iter().size_hint()
    }
}

impl<T: Wire, O: ByteOrder> FusedIterator for ListIter<'_, T, O> {}

impl<T: Wire, O: ByteOrder> FusedIterator for ListIterMut<'_, T, O> {}

impl<'a, T: Wire, O: ByteOrder> IntoIterator for ListRef<'a, T, O> {
    type Item = T::Ref<'a, O>;
    type IntoIter = ListIter<'a, T, O>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Wire, O: ByteOrder> IntoIterator for &ListRef<'a, T, O> {
    type Item = T::Ref<'a, O>;
    type IntoIter = ListIter<'a, T, O>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Wire, O: ByteOrder> IntoIterator for ListMut<'a, T, O> {
    type Item = T::Mut<'a, O>;
    type IntoIter = ListIterMut<'a, T, O>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn into_iter(self) -> Self::IntoIter {
        ListIterMut(self)
    }
}

impl<'b, T: Wire, O: ByteOrder> IntoIterator for &'b ListMut<'_, T, O> {
    type Item = T::Ref<'b, O>;
    type IntoIter = ListIter<'b, T, O>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'b, T: Wire, O: ByteOrder> IntoIterator for &'b mut ListMut<'_, T, O> {
    type Item = T::Mut<'b, O>;
    type IntoIter = ListIterMut<'b, T, O>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<T, O> Clone for ListIter<'_, T, O> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<T: Wire, O: ByteOrder> Debug for ListIter<'_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ListIter").field(&self.0).finish()
    }
}

impl<T: Wire, O: ByteOrder> Debug for ListIterMut<'_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ListIterMut").field(&self.0).finish()
    }
}
