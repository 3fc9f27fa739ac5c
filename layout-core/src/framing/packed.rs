//! A list with `bits`, and what its accessors return.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::narrow::{Narrow, Width};
use crate::ByteOrder;
use crate::error::{Cause, Error, Label};
use crate::field::array::or_panic;
use crate::field::{self, Field, Value};
use crate::wire::{Parsed, Printed, Printer, Wire, cut, cut_mut};

const LABEL: &Label = &Label::of("the list");

/// The marks of a list with `bits`.
#[derive(Clone, Copy)]
pub struct Packing {
    pub(super) len: usize,
    pub(super) width: usize,
}

impl Packing {
    /// All the whole elements that `size` bytes hold.
    #[folded]
    pub(super) fn filling(size: usize, Width { width, .. }: Width) -> Self {
        Self { len: usize::try_from((size as u64).saturating_mul(8) / width as u64).unwrap_or(usize::MAX), width }
    }

    /// The byte in which an element starts, and its place from there.
    #[folded]
    pub(super) fn locate(self, index: usize) -> (usize, Width) {
        let bit = index as u64 * self.width as u64;
        ((bit / 8) as usize, Width { bit: (bit % 8) as usize, width: self.width })
    }

    /// The bytes that `count` elements take.
    #[folded]
    pub(super) fn size(self, count: u64) -> u64 {
        count.checked_mul(self.width as u64).map_or(u64::MAX, |bits| bits.div_ceil(8))
    }
}

/// A list of `T` with `bits`, in a record of the order `O`, read in place. Each element is reached in constant time.
///
/// ```
/// use layout_core::{List, Overlay};
///
/// #[derive(Overlay)]
/// #[overlay(endian = little)]
/// struct Fat12<'a> {
///     #[overlay(rest, bits = 12)]
///     clusters: List<'a, u16>,
/// }
///
/// let clusters = Fat12::view(&[0x03, 0x40, 0x00])?.clusters();
/// assert_eq!((clusters.len(), clusters.get(0), clusters.get(1)), (2, Some(3), Some(4)));
/// # Ok::<(), layout_core::Error>(())
/// ```
pub struct PackedRef<'a, T, O> {
    list: Parsed<'a, Packing>,
    elements: PhantomData<fn() -> (T, O)>,
}

/// A list of `T` with `bits`, changed in place.
pub struct PackedMut<'a, T, O> {
    bytes: &'a mut [u8],
    packing: Packing,
    elements: PhantomData<fn() -> (T, O)>,
}

/// The iterator over a [`PackedRef`].
pub struct PackedIter<'a, T, O>(PackedRef<'a, T, O>, Range<usize>);

impl<'a, T: Field, O: ByteOrder> PackedRef<'a, T, O> {
    #[folded]
    pub(super) fn new(list: Parsed<'a, Packing>) -> Self {
        Self { list, elements: PhantomData }
    }

    /// The number of elements.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.list.marks.len
    }

    /// Whether there are none.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at `index`, or `None` past the end.
    #[folded]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<<T::Value<O> as Value>::Get<'a>> {
        let Parsed { bytes, marks } = (index < self.len()).then(|| self.list.element(index))?;
        Some(Narrow::<T>::open::<O>(bytes, marks))
    }

    /// The elements in order.
    #[folded]
    #[must_use]
    pub fn iter(&self) -> PackedIter<'a, T, O> {
        PackedIter(*self, 0..self.len())
    }

    /// The bytes that hold the elements.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.list.bytes
    }

    fn parts(self) -> impl Iterator<Item = Parsed<'a, Width>> {
        let list = self.list;
        (0..self.len()).map(move |index| list.element(index))
    }

    pub(crate) fn print<P: Printer>(&self, printer: P) -> P::Output {
        printer.list(self.parts().map(Printed::<Narrow<T>, O>::new))
    }
}

impl<'a> Parsed<'a, Packing> {
    /// The bytes that the element at `index` reaches into.
    #[folded]
    pub(super) fn element(self, index: usize) -> Parsed<'a, Width> {
        let (start, at) = self.marks.locate(index);
        Parsed { bytes: cut(cut(self.bytes, start).1, (at.bit + at.width).div_ceil(8)).0, marks: at }
    }
}

impl<'a, T: Field, O: ByteOrder> PackedMut<'a, T, O> {
    #[folded]
    pub(super) fn new(bytes: &'a mut [u8], packing: Packing) -> Self {
        Self { bytes, packing, elements: PhantomData }
    }

    /// The list, for reading.
    #[folded]
    #[must_use]
    pub fn to_ref(&self) -> PackedRef<'_, T, O> {
        PackedRef::new(Parsed { bytes: self.bytes, marks: self.packing })
    }

    /// The number of elements.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.packing.len
    }

    /// Whether there are none.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at `index`, or `None` past the end.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<<T::Value<O> as Value>::Get<'_>> {
        self.to_ref().get(index)
    }

    /// The elements in order.
    #[inline]
    #[must_use]
    pub fn iter(&self) -> PackedIter<'_, T, O> {
        self.to_ref().iter()
    }

    /// Sets the element at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is past the end or the value does not fit, before anything is written.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: T::Value<O>) {
        or_panic(self.try_set(index, value));
    }

    /// Sets the element at `index`.
    ///
    /// # Errors
    ///
    /// If `index` is past the end or the value does not fit. Nothing is written then.
    #[inline]
    pub fn try_set(&mut self, index: usize, value: T::Value<O>) -> Result<(), Error> {
        if index >= self.len() {
            return Err(Error::new(LABEL, Cause::Index, [index as u64, self.len() as u64, 0]));
        }
        let (start, at) = self.packing.locate(index);
        field::put(cut_mut(self.bytes, start).1, &at.lens::<T, O>(LABEL), &value)
    }
}

impl<T, O> Clone for PackedRef<'_, T, O> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, O> Copy for PackedRef<'_, T, O> {}

impl<T: Field, O: ByteOrder> PartialEq for PackedRef<'_, T, O> {
    fn eq(&self, other: &Self) -> bool {
        (self.len(), self.list.marks.width) == (other.len(), other.list.marks.width)
            && self.parts().zip(other.parts()).all(|(left, right)| Narrow::<T>::same::<O>(left, right))
    }
}

impl<T: Field, O: ByteOrder> Eq for PackedRef<'_, T, O> {}

impl<T: Field, O: ByteOrder> Hash for PackedRef<'_, T, O> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parts().for_each(|element| Narrow::<T>::digest::<O>(element, state));
        state.write_usize(self.len());
    }
}

impl<T: Field, O: ByteOrder> Debug for PackedRef<'_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(f)
    }
}

impl<T: Field, O: ByteOrder> Debug for PackedMut<'_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_ref().fmt(f)
    }
}

impl<'a, T: Field, O: ByteOrder> IntoIterator for PackedRef<'a, T, O> {
    type Item = <T::Value<O> as Value>::Get<'a>;
    type IntoIter = PackedIter<'a, T, O>;

    #[folded]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Field, O: ByteOrder> Iterator for PackedIter<'a, T, O> {
    type Item = <T::Value<O> as Value>::Get<'a>;

    #[folded]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.get(self.1.next()?)
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.0.get(self.1.nth(n)?)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.1.size_hint()
    }
}

impl<T: Field, O: ByteOrder> ExactSizeIterator for PackedIter<'_, T, O> {}

impl<T: Field, O: ByteOrder> FusedIterator for PackedIter<'_, T, O> {}

impl<T, O> Clone for PackedIter<'_, T, O> {
    fn clone(&self) -> Self {
        Self(self.0, self.1.clone())
    }
}

impl<T, O> Debug for PackedIter<'_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PackedIter").field("remaining", &self.1.len()).finish()
    }
}
