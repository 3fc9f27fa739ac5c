//! What the accessors of a list return.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use super::iter::{ListIter, ListIterMut};
use crate::cast::{many, many_mut};
use crate::error::{Cause, Label};
use crate::field::array::or_panic;
use crate::field::{self, Field};
use crate::wire::list::{hash_list, measure_list, print_list, same_list};
use crate::wire::{self, Context, ListMarks, Parsed, Printer, Wire, WireWith, cut, cut_mut};
use crate::{ByteOrder, Error, View};

const LABEL: &Label = &Label::of("the list");

/// A list of `T` in a record of the order `O`, read in place. It yields views, or numbers. `A` is what its field
/// gives each element, with `args`.
///
/// Elements of fixed size are reached in constant time. Those of variable size are found again as
/// they are walked, and the list ends at the first that does not fit, which only a changed length can cause.
///
/// A field's accessor returns one. It can also lie over bare bytes, such as a table whose length is given elsewhere:
///
/// ```
/// use layout_core::{ListRef, LittleEndian};
///
/// let (table, rest) = ListRef::<u16, LittleEndian>::split(&[1, 0, 0, 1, 9], 2)?;
/// assert_eq!((table.get(1), rest), (Some(256), &[9][..]));
/// # Ok::<(), layout_core::Error>(())
/// ```
pub struct ListRef<'a, T, O, A = ()> {
    pub(super) list: Parsed<'a, ListMarks<A>>,
    elements: PhantomData<fn() -> (T, O)>,
}

/// A list of `T` in a record of the order `O`, changed in place.
pub struct ListMut<'a, T, O, A = ()> {
    pub(super) bytes: &'a mut [u8],
    pub(super) marks: ListMarks<A>,
    elements: PhantomData<fn() -> (T, O)>,
}

impl<'a, T: Wire, O: ByteOrder> ListRef<'a, T, O> {
    /// All of `bytes` as a list.
    ///
    /// # Errors
    ///
    /// If bytes are left over, or `view` would refuse an element.
    #[inline]
    pub fn view(bytes: &'a [u8]) -> Result<Self, Error> {
        Ok(Self::new(bytes, measure_list::<T, O>(bytes, None, Context::at(LABEL))?.1))
    }

    /// The first `count` elements, and the bytes after them.
    ///
    /// # Errors
    ///
    /// If the bytes end too early, or `view` would refuse an element.
    #[inline]
    pub fn split(bytes: &'a [u8], count: usize) -> Result<(Self, &'a [u8]), Error> {
        let (size, marks) = measure_list::<T, O>(bytes, Some(count), Context::at(LABEL))?;
        let (list, rest) = cut(bytes, size);
        Ok((Self::new(list, marks), rest))
    }
}

impl<'a, T: Wire, O: ByteOrder> ListMut<'a, T, O> {
    /// [`ListRef::view`], for changing.
    ///
    /// # Errors
    ///
    /// As there.
    #[inline]
    pub fn view(bytes: &'a mut [u8]) -> Result<Self, Error> {
        let marks = measure_list::<T, O>(bytes, None, Context::at(LABEL))?.1;
        Ok(Self::new(bytes, marks))
    }

    /// [`ListRef::split`], for changing.
    ///
    /// # Errors
    ///
    /// As there.
    #[inline]
    pub fn split(bytes: &'a mut [u8], count: usize) -> Result<(Self, &'a mut [u8]), Error> {
        let (size, marks) = measure_list::<T, O>(bytes, Some(count), Context::at(LABEL))?;
        let (list, rest) = cut_mut(bytes, size);
        Ok((Self::new(list, marks), rest))
    }
}

impl<'a, T: WireWith<A>, O: ByteOrder, A: Copy> ListRef<'a, T, O, A> {
    #[folded]
    pub(crate) fn new(bytes: &'a [u8], marks: ListMarks<A>) -> Self {
        Self { list: Parsed { bytes, marks }, elements: PhantomData }
    }

    /// The elements in order.
    #[folded]
    #[must_use]
    pub fn iter(&self) -> ListIter<'a, T, O, A> {
        ListIter(self.list, PhantomData)
    }

    /// The number of elements. For those of variable size, this walks the list.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        if T::FIXED.is_some() { self.list.marks.limit } else { self.iter().count() }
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

    pub(crate) fn print<P: Printer>(&self, printer: P) -> P::Output {
        print_list::<T, O, A, P>(self.list, printer)
    }
}

impl<'a, T: WireWith<A>, O: ByteOrder, A: Copy> ListMut<'a, T, O, A> {
    #[folded]
    pub(crate) fn new(bytes: &'a mut [u8], marks: ListMarks<A>) -> Self {
        Self { bytes, marks, elements: PhantomData }
    }

    /// The list, for reading.
    #[folded]
    #[must_use]
    pub fn to_ref(&self) -> ListRef<'_, T, O, A> {
        ListRef::new(self.bytes, self.marks)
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
    pub fn iter(&self) -> ListIter<'_, T, O, A> {
        self.to_ref().iter()
    }

    /// The elements in order, for changing.
    #[inline]
    #[must_use]
    pub fn iter_mut(&mut self) -> ListIterMut<'_, T, O, A> {
        ListIterMut { bytes: self.bytes, marks: self.marks, elements: PhantomData }
    }
}

impl<'a, T: Field<Value<O>: View>, O: ByteOrder> ListRef<'a, T, O> {
    /// Records of fixed size, as a slice of their views.
    #[inline]
    #[must_use]
    pub fn as_slice(&self) -> &'a [T::Value<O>] {
        many(self.list.bytes, 0, self.len())
    }
}

impl<T: Field, O: ByteOrder> ListMut<'_, T, O> {
    /// Records of fixed size, as a slice of their views.
    #[inline]
    #[must_use]
    pub fn as_mut_slice(&mut self) -> &mut [T::Value<O>]
    where
        T::Value<O>: View,
    {
        many_mut(self.bytes, 0, self.marks.limit)
    }

    /// Sets the element of fixed size at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is past the end or the value does not fit, before anything is written.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: T::Value<O>) {
        or_panic(self.try_set(index, value));
    }

    /// Sets the element of fixed size at `index`.
    ///
    /// # Errors
    ///
    /// If `index` is past the end or the value does not fit. Nothing is written then.
    #[inline]
    pub fn try_set(&mut self, index: usize, value: T::Value<O>) -> Result<(), Error> {
        if index >= self.marks.limit {
            return Err(Error::new(LABEL, Cause::Index, [index as u64, self.marks.limit as u64, 0]));
        }
        field::put(many_mut(self.bytes, index * T::HEAD, T::HEAD), &wire::fixed::alone::<T, O>(LABEL), &value)
    }
}

impl<T, O, A: Copy> Clone for ListRef<'_, T, O, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, O, A: Copy> Copy for ListRef<'_, T, O, A> {}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> PartialEq for ListRef<'_, T, O, A> {
    fn eq(&self, other: &Self) -> bool {
        same_list::<T, O, A>(self.list, other.list)
    }
}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> Eq for ListRef<'_, T, O, A> {}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> Hash for ListRef<'_, T, O, A> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        hash_list::<T, O, A>(self.list, state);
    }
}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> Debug for ListRef<'_, T, O, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(f)
    }
}

impl<T: WireWith<A>, O: ByteOrder, A: Copy> Debug for ListMut<'_, T, O, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_ref().fmt(f)
    }
}

impl<'a, T: WireWith<A>, O: ByteOrder, A: Copy> IntoIterator for ListRef<'a, T, O, A> {
    type Item = T::Ref<'a, O>;
    type IntoIter = ListIter<'a, T, O, A>;

    #[folded]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: WireWith<A>, O: ByteOrder, A: Copy> IntoIterator for &ListRef<'a, T, O, A> {
    type Item = T::Ref<'a, O>;
    type IntoIter = ListIter<'a, T, O, A>;

    #[folded]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: WireWith<A>, O: ByteOrder, A: Copy> IntoIterator for ListMut<'a, T, O, A> {
    type Item = T::Mut<'a, O>;
    type IntoIter = ListIterMut<'a, T, O, A>;

    #[folded]
    fn into_iter(self) -> Self::IntoIter {
        ListIterMut { bytes: self.bytes, marks: self.marks, elements: PhantomData }
    }
}

impl<'b, T: WireWith<A>, O: ByteOrder, A: Copy> IntoIterator for &'b ListMut<'_, T, O, A> {
    type Item = T::Ref<'b, O>;
    type IntoIter = ListIter<'b, T, O, A>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'b, T: WireWith<A>, O: ByteOrder, A: Copy> IntoIterator for &'b mut ListMut<'_, T, O, A> {
    type Item = T::Mut<'b, O>;
    type IntoIter = ListIterMut<'b, T, O, A>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
