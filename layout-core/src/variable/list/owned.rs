//! [`List`], the owned form of a list.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use super::items::{Held, Items};
use crate::field::Filling;
use crate::wire::list::{elements, next};
use crate::wire::{Context, ListMarks, Owned, OwnedAs, Parsed, Stash, Writer, cut};
use crate::{ByteOrder, Endian, Error, with_endian};

/// The type of a field that holds any number of `T`, as bounded by `count`, `len` or `rest`.
///
/// It is made by [`List::new`], to be encoded, or by `decode`, and then it decodes each element as
/// it is walked. The field's accessor returns a [`ListRef`](crate::ListRef) instead, which yields views.
///
/// ```
/// use layout_core::{List, Overlay};
///
/// #[derive(Overlay)]
/// #[overlay(endian = big)]
/// struct Table<'a> {
///     n: u8,
///     #[overlay(count = n)]
///     values: List<'a, u16>,
/// }
///
/// let mut buffer = [0; 5];
/// Table { n: 2, values: List::new(&[1, 0x0203]) }.encode(&mut buffer)?;
/// assert_eq!(buffer, [2, 0, 1, 2, 3]);
/// assert_eq!(Table::view(&buffer)?.values().get(1), Some(0x0203));
/// assert_eq!(Table::decode(&buffer)?.values.iter().sum::<u16>(), 0x0204);
/// # Ok::<(), layout_core::Error>(())
/// ```
pub struct List<'a, T>(Source<'a, T>);

enum Source<'a, T> {
    Values(&'a [T]),
    /// Bytes in which `len` elements have been decoded once already.
    Bytes {
        bytes: &'a [u8],
        len: usize,
        order: Endian,
        /// What each is given.
        stash: Stash,
    },
    /// The same for numbers with a codec or with `bits`.
    Numbers {
        bytes: &'a [u8],
        len: usize,
        cursor: Cursor,
        read: Read<T>,
    },
}

/// Where the next number starts in its first byte, and how wide it is.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    pub bit: u8,
    pub width: u8,
}

impl Cursor {
    /// That of numbers which say themselves how many bytes they take.
    pub const BYTES: Self = Self { bit: 0, width: 0 };
}

/// Reads a number, and says how many bytes on the next one starts, and where in that.
type Read<T> = fn(&[u8], Cursor) -> Option<(T, usize, Cursor)>;

/// The iterator over a [`List`].
pub struct ListValues<'a, T>(List<'a, T>);

impl<'a, T> List<'a, T> {
    /// A list of these values.
    #[must_use]
    pub const fn new(values: &'a [T]) -> Self {
        Self(Source::Values(values))
    }

    pub(crate) const fn of_bytes<O: ByteOrder>(bytes: &'a [u8], len: usize, stash: Stash) -> Self {
        Self(Source::Bytes { bytes, len, order: Endian::of::<O>(), stash })
    }

    pub(crate) const fn of_numbers(bytes: &'a [u8], len: usize, cursor: Cursor, read: Read<T>) -> Self {
        Self(Source::Numbers { bytes, len, cursor, read })
    }

    /// The number of elements.
    #[must_use]
    pub const fn len(&self) -> usize {
        match self.0 {
            Source::Values(values) => values.len(),
            Source::Bytes { len, .. } | Source::Numbers { len, .. } => len,
        }
    }

    /// Whether there are none.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<'a, T: Owned<'a>> List<'a, T> {
    /// The elements in order.
    #[must_use]
    pub const fn iter(&self) -> ListValues<'a, T>
    where
        T: Clone,
    {
        ListValues(*self)
    }

    /// The element at `index`, or `None` past the end.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<T>
    where
        T: Clone,
    {
        self.iter().nth(index)
    }

    /// Drops `count` elements from the front.
    fn skip(&mut self, count: usize) {
        match (&mut self.0, T::FIXED) {
            (Source::Values(values), _) => *values = values.get(count..).unwrap_or_default(),
            (Source::Bytes { bytes, len, .. }, Some(size)) => {
                (*bytes, *len) = (cut(bytes, size.saturating_mul(count)).1, len.saturating_sub(count));
            }
            _ => (0..count.min(self.len())).for_each(|_| drop(self.pop())),
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<Held<'a, T>> {
        match &mut self.0 {
            Source::Values(values) => {
                let (first, rest) = values.split_first()?;
                *values = rest;
                Some(Held::Borrowed(first))
            }
            Source::Numbers { bytes, len, cursor, read } => {
                *len = len.checked_sub(1)?;
                let (value, size, next) = read(bytes, *cursor)?;
                (*bytes, *cursor) = (cut(bytes, size).1, next);
                Some(Held::Decoded(value))
            }
            Source::Bytes { bytes, len, order, stash } => with_endian!(*order, E => {
                let mut list = Parsed { bytes, marks: ListMarks::new(*len, Context::NOWHERE, *stash) };
                let element = next::<T, E, Stash>(&mut list)?;
                (*bytes, *len) = (list.bytes, list.marks.limit);
                T::own::<E>(element, Context::NOWHERE).ok().map(Held::Decoded)
            }),
        }
    }

    fn held(mut self) -> impl Iterator<Item = Held<'a, T>> + Clone {
        core::iter::from_fn(move || self.pop())
    }
}

impl<T> Clone for Source<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Source<'_, T> {}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<T> Default for List<'_, T> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<'a, T> From<&'a [T]> for List<'a, T> {
    fn from(values: &'a [T]) -> Self {
        Self::new(values)
    }
}

impl<'a, T: Owned<'a> + Debug> Debug for List<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_list();
        self.held().for_each(|element| _ = out.entry(element.get()));
        out.finish()
    }
}

impl<'a, T: Owned<'a> + PartialEq> PartialEq for List<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.held().zip(other.held()).all(|(left, right)| left.get() == right.get())
    }
}

impl<'a, T: Owned<'a> + Eq> Eq for List<'a, T> {}

impl<'a, T: Owned<'a> + Hash> Hash for List<'a, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.held().for_each(|element| element.get().hash(state));
    }
}

impl<'a, T: Owned<'a> + Clone> IntoIterator for List<'a, T> {
    type Item = T;
    type IntoIter = ListValues<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Owned<'a> + Clone> IntoIterator for &List<'a, T> {
    type Item = T;
    type IntoIter = ListValues<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Owned<'a> + Clone> Iterator for ListValues<'a, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        Some(match self.0.pop()? {
            Held::Borrowed(value) => value.clone(),
            Held::Decoded(value) => value,
        })
    }

    fn nth(&mut self, n: usize) -> Option<T> {
        self.0.skip(n);
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<'a, T: Owned<'a> + Clone> ExactSizeIterator for ListValues<'a, T> {}

impl<'a, T: Owned<'a> + Clone> FusedIterator for ListValues<'a, T> {}

impl<T> Clone for ListValues<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<T> Debug for ListValues<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ListValues").field("remaining", &self.0.len()).finish()
    }
}

impl<'a, T: Owned<'a>> OwnedAs<'a, ListMarks> for List<'a, T> {
    fn own<O: ByteOrder>(list: Parsed<'a, ListMarks>, cx: Context) -> Result<Self, Error> {
        // Each element is decoded now, so that walking the list later cannot fail.
        let len = elements::<T, O, ()>(list).try_fold(0, |len, element| T::own::<O>(element, cx).map(|_| len + 1))?;
        Ok(Self::of_bytes::<O>(list.bytes, len, Stash::EMPTY))
    }

    #[folded]
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context) -> Result<(), Error> {
        self.emit_each(out, cx, T::emit::<O, _>)
    }
}

impl<'a, T: Owned<'a>> Items<'a> for List<'a, T> {
    type Element = T;

    #[folded]
    fn len(&self) -> usize {
        self.len()
    }

    #[folded]
    fn items<'s>(&'s self) -> impl Iterator<Item = Held<'s, T>> + Clone
    where
        'a: 's,
    {
        let all = self.held();
        #[allow(clippy::map_identity, reason = "it shortens the lifetime")]
        all.map(|element| element)
    }
}
