//! The iterators over a list in place.

use core::fmt::{self, Debug};
use core::iter::FusedIterator;
use core::marker::PhantomData;

use crate::ByteOrder;
use crate::wire::list::{measure_next, print_list, skip};
use crate::wire::{ListMarks, Parsed, WireWith, cut, cut_mut};

/// The iterator over a [`ListRef`](crate::ListRef).
pub struct ListIter<'a, T, O, A = ()>(pub(super) Parsed<'a, ListMarks<A>>, pub(super) PhantomData<fn() -> (T, O)>);

/// The iterator over a [`ListMut`](crate::ListMut).
pub struct ListIterMut<'a, T, O, A = ()> {
    pub(super) bytes: &'a mut [u8],
    pub(super) marks: ListMarks<A>,
    pub(super) elements: PhantomData<fn() -> (T, O)>,
}

impl<'a, T: WireWith<A>, O: ByteOrder, A: Copy> Iterator for ListIter<'a, T, O, A> {
    type Item = T::Ref<'a, O>;

    #[folded]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.0.bytes;
        let (size, marks) = measure_next::<T, O, A>(bytes, &mut self.0.marks)?;
        self.0.bytes = cut(bytes, size).1;
        Some(T::open_front(bytes, size, marks))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let (skipped, marks) = skip::<T, O, A>(self.0, n);
        self.0 = Parsed { bytes: cut(self.0.bytes, skipped).1, marks };
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let Parsed { bytes, marks: ListMarks { limit, .. } } = self.0;
        (if T::FIXED.is_some() { limit } else { 0 }, Some(limit.min(bytes.len())))
    }
}

impl<'a, T: WireWith<A>, O: ByteOrder, A: Copy> Iterator for ListIterMut<'a, T, O, A> {
    type Item = T::Mut<'a, O>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (size, marks) = measure_next::<T, O, A>(self.bytes, &mut self.marks)?;
        let (element, rest) = cut_mut(core::mem::take(&mut self.bytes), size);
        self.bytes = rest;
        Some(T::open_mut(element, marks))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let (skipped, marks) = skip::<T, O, A>(self.rest().0, n);
        (self.bytes, self.marks) = (cut_mut(core::mem::take(&mut self.bytes), skipped).1, marks);
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest().size_hint()
    }
}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> FusedIterator for ListIter<'_, T, O, A> {}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> FusedIterator for ListIterMut<'_, T, O, A> {}

impl<T, O, A: Copy> Clone for ListIter<'_, T, O, A> {
    fn clone(&self) -> Self {
        Self(self.0, PhantomData)
    }
}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> Debug for ListIter<'_, T, O, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.debug("ListIter", f)
    }
}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> Debug for ListIterMut<'_, T, O, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rest().debug("ListIterMut", f)
    }
}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> ListIter<'_, T, O, A> {
    fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{name}(")?;
        print_list::<T, O, A, _>(self.0, &mut *f)?;
        f.write_str(")")
    }
}

impl<T, O, A: Copy> ListIterMut<'_, T, O, A> {
    /// The remaining elements, for reading.
    fn rest(&self) -> ListIter<'_, T, O, A> {
        ListIter(Parsed { bytes: self.bytes, marks: self.marks }, PhantomData)
    }
}
