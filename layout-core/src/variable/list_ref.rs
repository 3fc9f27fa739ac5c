//! What the accessors of a list return.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::list_wire::{measure_next, next};
use super::{Parsed, Printed, Wire, cut, cut_mut};
use crate::{ByteOrder, List};

/// A list of `T` in a record of the order `O`, read in place. It yields views, or numbers.
///
/// Elements of fixed size are reached in constant time. Those of variable size are checked again as
/// they are walked, and the list ends at the first bad one, which only a changed length can cause.
pub struct ListRef<'a, T, O> {
    list: Parsed<'a, usize>,
    elements: PhantomData<fn() -> (T, O)>,
}

/// A list of `T` in a record of the order `O`, changed in place.
pub struct ListMut<'a, T, O> {
    bytes: &'a mut [u8],
    limit: usize,
    elements: PhantomData<fn() -> (T, O)>,
}

/// The iterator over a [`ListRef`].
pub struct ListIter<'a, T, O>(ListRef<'a, T, O>);

/// The iterator over a [`ListMut`].
pub struct ListIterMut<'a, T, O>(ListMut<'a, T, O>);

impl<'a, T: Wire, O: ByteOrder> ListRef<'a, T, O> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(bytes: &'a [u8], limit: usize) -> Self {
        Self { list: Parsed { bytes, marks: limit }, elements: PhantomData }
    }

    /// The elements in order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn iter(&self) -> ListIter<'a, T, O> {
        ListIter(*self)
    }

    /// The number of elements. For those of variable size, this walks the list.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        if T::FIXED.is_some() { self.list.marks } else { self.iter().count() }
    }

    /// Whether there are none.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The element at `index`, or `None` past the end.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<T::Ref<'a, O>> {
        self.iter().nth(index)
    }

    /// The bytes of all the elements.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.list.bytes
    }

    pub(crate) fn printed(&self) -> Printed<'a, List<'a, T>, O>
    where
        T: 'a,
    {
        Printed::new(self.list)
    }

    /// The number of bytes that the first `count` elements take, and the limit after them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn past(mut self, count: usize) -> (usize, usize) {
        let Parsed { bytes, marks: limit } = &mut self.list;
        if let Some(size) = T::FIXED {
            return (size * count.min(*limit), limit.saturating_sub(count));
        }
        let skipped = (0..count).map_while(|_| next::<T, O>(bytes, limit)).map(|element| element.bytes.len()).sum();
        (skipped, *limit)
    }
}

impl<'a, T: Wire, O: ByteOrder> ListMut<'a, T, O> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(bytes: &'a mut [u8], limit: usize) -> Self {
        Self { bytes, limit, elements: PhantomData }
    }

    /// The list, for reading.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn to_ref(&self) -> ListRef<'_, T, O> {
        ListRef::new(self.bytes, self.limit)
    }

    /// The number of elements. For those of variable size, this walks the list.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.to_ref().len()
    }

    /// Whether there are none.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.to_ref().is_empty()
    }

    /// The element at `index`, or `None` past the end.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<T::Ref<'_, O>> {
        self.to_ref().get(index)
    }

    /// The element at `index` for changing, or `None` past the end.
    #[inline]
    #[must_use]
    pub fn get_mut(&mut self, index: usize) -> Option<T::Mut<'_, O>> {
        self.iter_mut().nth(index)
    }

    /// The elements in order.
    #[inline]
    #[must_use]
    pub fn iter(&self) -> ListIter<'_, T, O> {
        self.to_ref().iter()
    }

    /// The elements in order, for changing.
    #[inline]
    #[must_use]
    pub fn iter_mut(&mut self) -> ListIterMut<'_, T, O> {
        ListIterMut(ListMut::new(self.bytes, self.limit))
    }
}

impl<'a, T: Wire, O: ByteOrder> Iterator for ListIter<'a, T, O> {
    type Item = T::Ref<'a, O>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let Parsed { bytes, marks } = next::<T, O>(&mut self.0.list.bytes, &mut self.0.list.marks)?;
        Some(T::open(bytes, marks))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let (skipped, limit) = self.0.past(n);
        self.0 = ListRef::new(cut(self.0.list.bytes, skipped).1, limit);
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let Parsed { bytes, marks: limit } = self.0.list;
        (if T::FIXED.is_some() { limit } else { 0 }, Some(limit.min(bytes.len())))
    }
}

impl<'a, T: Wire, O: ByteOrder> Iterator for ListIterMut<'a, T, O> {
    type Item = T::Mut<'a, O>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (size, marks) = measure_next::<T, O>(self.0.bytes, &mut self.0.limit)?;
        let (element, rest) = cut_mut(core::mem::take(&mut self.0.bytes), size);
        self.0.bytes = rest;
        Some(T::open_mut(element, marks))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let (skipped, limit) = self.0.to_ref().past(n);
        self.0 = ListMut::new(cut_mut(core::mem::take(&mut self.0.bytes), skipped).1, limit);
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

impl<T, O> Clone for ListRef<'_, T, O> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, O> Copy for ListRef<'_, T, O> {}

impl<T, O> Clone for ListIter<'_, T, O> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<T: Wire, O: ByteOrder> PartialEq for ListRef<'_, T, O> {
    fn eq(&self, other: &Self) -> bool {
        List::<T>::same::<O>(self.list, other.list)
    }
}

impl<T: Wire, O: ByteOrder> Eq for ListRef<'_, T, O> {}

impl<T: Wire, O: ByteOrder> Hash for ListRef<'_, T, O> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        List::<T>::digest::<O>(self.list, state);
    }
}

impl<T: Wire, O: ByteOrder> Debug for ListRef<'_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.printed().fmt(f)
    }
}

impl<T: Wire, O: ByteOrder> Debug for ListMut<'_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_ref().fmt(f)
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
