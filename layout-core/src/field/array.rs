//! Borrowed arrays whose elements have a byte order, a width or a stride.

use core::fmt::{self, Debug};
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::{Store, Value};
use crate::bits::{AsLens, Lens};
use crate::error::{Cause, Error};

/// An array field of `N` values, read in place.
///
/// `P` stands for the field, which makes each access as cheap as one by hand. To name the type
/// without it, call [`erased`](Self::erased).
///
/// ```
/// use layout_core::Overlay;
///
/// #[derive(Overlay)]
/// #[overlay(endian = big)]
/// struct Samples { #[overlay(bits = 12)] values: [u16; 2] }
///
/// let mut samples = SamplesView::from_bytes([0x12, 0x34, 0x56]);
/// assert_eq!(samples.values().to_array(), [0x123, 0x456]);
/// samples.values_mut().set(1, 0xFFF);
/// assert_eq!(samples.values().get(1), Some(0xFFF));
/// assert_eq!(samples.values().get(2), None);
/// ```
pub struct ArrayRef<'a, V, const N: usize, P = Lens> {
    bytes: &'a [u8],
    at: P,
    values: PhantomData<fn() -> V>,
}

/// An array field of `N` values, changed in place.
pub struct ArrayMut<'a, V, const N: usize, P = Lens> {
    bytes: &'a mut [u8],
    at: P,
    values: PhantomData<fn() -> V>,
}

/// The iterator over an [`ArrayRef`].
pub struct ArrayIter<'a, V, const N: usize, P = Lens> {
    array: ArrayRef<'a, V, N, P>,
    indices: Range<usize>,
}

impl<'a, V: Value, const N: usize, P: AsLens> ArrayRef<'a, V, N, P> {
    #[folded]
    pub(crate) const fn new(bytes: &'a [u8], at: P) -> Self {
        Self { bytes, at, values: PhantomData }
    }

    /// The number of elements.
    #[must_use]
    pub const fn len(&self) -> usize {
        N
    }

    /// Whether there are none.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        N == 0
    }

    /// The element at `index`, or `None` past the end.
    #[folded]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<V::Get<'a>> {
        // The length is right by construction. Saying so leaves no panic where this is not inlined.
        if index < N && self.bytes.len() >= P::KNOWN_BYTES {
            Some(super::read::<V>(self.bytes, &self.at.lens().element(index, V::Store::STEP)))
        } else {
            None
        }
    }

    /// The elements in order.
    #[folded]
    #[must_use]
    pub fn iter(&self) -> ArrayIter<'a, V, N, P> {
        ArrayIter { array: *self, indices: 0..N }
    }

    /// The same array with its position as a value, so that its type is `ArrayRef<'a, V, N>`.
    #[folded]
    #[must_use]
    pub fn erased(self) -> ArrayRef<'a, V, N> {
        ArrayRef::new(self.bytes, *self.at.lens())
    }

    /// A copy of all the elements.
    #[folded]
    #[must_use]
    pub fn to_array(&self) -> [V::Copied; N] {
        <[V; N]>::copy(self.bytes, self.at.lens())
    }

    /// A copy of each element in turn.
    pub(crate) fn copies(self) -> impl Iterator<Item = V::Copied> {
        (0..N).map(move |index| V::copy(self.bytes, &self.at.lens().element(index, V::Store::STEP)))
    }
}

impl<'a, V: Value, const N: usize, P: AsLens> ArrayMut<'a, V, N, P> {
    #[folded]
    pub(crate) const fn new(bytes: &'a mut [u8], at: P) -> Self {
        Self { bytes, at, values: PhantomData }
    }

    /// The same array with its position as a value, so that its type is `ArrayMut<'a, V, N>`.
    #[folded]
    #[must_use]
    pub fn erased(self) -> ArrayMut<'a, V, N> {
        ArrayMut::new(self.bytes, *self.at.lens())
    }

    /// The array, for reading.
    #[folded]
    #[must_use]
    pub const fn to_ref(&self) -> ArrayRef<'_, V, N, P> {
        ArrayRef::new(self.bytes, self.at)
    }

    /// The number of elements.
    #[must_use]
    pub const fn len(&self) -> usize {
        N
    }

    /// Whether there are none.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        N == 0
    }

    /// The element at `index`, or `None` past the end.
    #[folded]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<V::Get<'_>> {
        self.to_ref().get(index)
    }

    /// The element at `index` for changing, such as a nested view or array.
    #[folded]
    #[must_use]
    pub fn get_mut(&mut self, index: usize) -> Option<<V::Store as Store>::Mut<'_, V>> {
        if index < N {
            Some(V::Store::borrow(self.bytes, &self.at.lens().element(index, V::Store::STEP)))
        } else {
            None
        }
    }

    /// The elements in order.
    #[folded]
    #[must_use]
    pub fn iter(&self) -> ArrayIter<'_, V, N, P> {
        self.to_ref().iter()
    }

    /// Sets the element at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is past the end or the value does not fit, before anything is written.
    #[folded]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: V) {
        or_panic(self.try_set(index, value));
    }

    /// Sets the element at `index`.
    ///
    /// # Errors
    ///
    /// If `index` is past the end or the value does not fit. Nothing is written then.
    #[folded]
    pub fn try_set(&mut self, index: usize, value: V) -> Result<(), Error> {
        if index >= N {
            return Err(Error::new(self.at.lens().label, Cause::Index, [index as u64, N as u64, 0]));
        }
        super::put(self.bytes, &self.at.lens().element(index, V::Store::STEP), &value)
    }

    /// Sets all the elements, from an array, a reference to one, or a slice.
    ///
    /// # Panics
    ///
    /// If there are not `N` values or one does not fit, before anything is written.
    #[folded]
    #[track_caller]
    pub fn copy_from(&mut self, values: impl AsRef<[V]>) {
        or_panic(self.try_copy_from(values));
    }

    /// Sets all the elements, from an array, a reference to one, or a slice.
    ///
    /// # Errors
    ///
    /// If there are not `N` values or one does not fit. Nothing is written then.
    #[folded]
    pub fn try_copy_from(&mut self, values: impl AsRef<[V]>) -> Result<(), Error> {
        let values = values.as_ref();
        if values.len() != N {
            return Err(Error::new(self.at.lens().label, Cause::WrongCount, [N as u64, values.len() as u64, 0]));
        }
        values.iter().try_for_each(|value| V::Store::check(&value.unwrap(), self.at.lens()))?;
        for (index, value) in values.iter().enumerate() {
            V::Store::write(self.bytes, &self.at.lens().element(index, V::Store::STEP), &value.unwrap());
        }
        Ok(())
    }
}

#[folded]
#[track_caller]
pub(crate) fn or_panic(result: Result<(), Error>) {
    if let Err(error) = result {
        panic!("{error}");
    }
}

impl<V, const N: usize, P: AsLens> Clone for ArrayRef<'_, V, N, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V, const N: usize, P: AsLens> Copy for ArrayRef<'_, V, N, P> {}

impl<V, const N: usize, P: AsLens> Clone for ArrayIter<'_, V, N, P> {
    fn clone(&self) -> Self {
        Self { array: self.array, indices: self.indices.clone() }
    }
}

impl<V: Value<Copied: Debug>, const N: usize, P: AsLens> Debug for ArrayRef<'_, V, N, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.copies()).finish()
    }
}

impl<V: Value<Copied: Debug>, const N: usize, P: AsLens> Debug for ArrayMut<'_, V, N, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_ref().fmt(f)
    }
}

impl<V, const N: usize, P: AsLens> Debug for ArrayIter<'_, V, N, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArrayIter").field("indices", &self.indices).finish_non_exhaustive()
    }
}

impl<V: Value<Copied: PartialEq>, const N: usize, P: AsLens, Q: AsLens> PartialEq<ArrayRef<'_, V, N, Q>>
    for ArrayRef<'_, V, N, P>
{
    fn eq(&self, other: &ArrayRef<'_, V, N, Q>) -> bool {
        self.to_array() == other.to_array()
    }
}

impl<T, V: Value<Copied: PartialEq<T>>, const N: usize, P: AsLens> PartialEq<[T; N]> for ArrayRef<'_, V, N, P> {
    fn eq(&self, other: &[T; N]) -> bool {
        self.to_array() == *other
    }
}

impl<'a, V: Value, const N: usize, P: AsLens> IntoIterator for ArrayRef<'a, V, N, P> {
    type Item = V::Get<'a>;
    type IntoIter = ArrayIter<'a, V, N, P>;

    #[folded]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, V: Value, const N: usize, P: AsLens> IntoIterator for &ArrayRef<'a, V, N, P> {
    type Item = V::Get<'a>;
    type IntoIter = ArrayIter<'a, V, N, P>;

    #[folded]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, V: Value, const N: usize, P: AsLens> Iterator for ArrayIter<'a, V, N, P> {
    type Item = V::Get<'a>;

    #[folded]
    fn next(&mut self) -> Option<Self::Item> {
        self.array.get(self.indices.next()?)
    }

    #[folded]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.array.get(self.indices.nth(n)?)
    }

    #[folded]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<V: Value, const N: usize, P: AsLens> DoubleEndedIterator for ArrayIter<'_, V, N, P> {
    #[folded]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.array.get(self.indices.next_back()?)
    }
}

impl<V: Value, const N: usize, P: AsLens> ExactSizeIterator for ArrayIter<'_, V, N, P> {}

impl<V: Value, const N: usize, P: AsLens> FusedIterator for ArrayIter<'_, V, N, P> {}
