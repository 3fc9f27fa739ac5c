//! Checking a list, and finding its elements.

use core::hash::Hasher;

use super::{Context, Given, Nesting, Parsed, Part, Wire, cut, find};
use crate::ByteOrder;
use crate::error::{Cause, Error};

/// What `parse` notes of a list.
#[derive(Clone, Copy)]
pub struct ListMarks {
    /// The most elements that there can be.
    pub(crate) limit: usize,
    nesting: Nesting,
}

impl ListMarks {
    /// Those of a list that lies in no other.
    pub(crate) const fn top(limit: usize) -> Self {
        Self { limit, nesting: Nesting::TOP }
    }
}

impl Part<ListMarks> {
    /// The number of elements of a list that was given a count, or [`Given::Tally`].
    #[folded]
    #[must_use]
    pub fn tally(self) -> usize {
        self.marks.limit
    }
}

/// Takes the next element. A bad one ends the list.
#[folded]
pub(crate) fn next<'a, T: Wire, O: ByteOrder>(list: &mut Parsed<'a, ListMarks>) -> Option<Parsed<'a, T::Marks>> {
    let (size, marks) = measure_next::<T, O>(list.bytes, &mut list.marks)?;
    let (element, rest) = cut(list.bytes, size);
    list.bytes = rest;
    Some(Parsed { bytes: element, marks })
}

#[folded]
pub(crate) fn measure_next<T: Wire, O: ByteOrder>(bytes: &[u8], list: &mut ListMarks) -> Option<(usize, T::Marks)> {
    let limit = core::mem::take(&mut list.limit);
    if limit == 0 {
        return None;
    }
    let nesting = if T::FIXED.is_some() { list.nesting } else { list.nesting.deeper(Context::NOWHERE.label).ok()? };
    let found = find::<T, O>(bytes, nesting).filter(|(size, _)| T::HEAD != 0 || *size != 0)?;
    // A list that is not counted keeps a constant here, which the optimiser drops from the walk.
    list.limit = if limit == usize::MAX { limit } else { limit - 1 };
    Some(found)
}

/// Checks that `bytes` are whole elements of fixed size, and counts them.
#[folded]
pub(crate) fn count_fixed<T: Wire, O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<usize, Error> {
    let size = T::HEAD;
    if size == 0 {
        return if bytes.is_empty() { Ok(0) } else { Err(Error::plain(cx.label, Cause::NoSize)) };
    }
    if bytes.len() % size != 0 {
        return Err(Error::new(
            cx.label,
            Cause::LeftOver,
            [size as u64, bytes.len() as u64, (bytes.len() % size) as u64],
        ));
    }
    if const { T::LINK_SHAPE.facts.checked } && cx.checks {
        bytes.chunks_exact(size).try_for_each(|element| T::parse::<O>(element, cx).map(drop))?;
    }
    Ok(bytes.len() / size)
}

/// Checks a list that is no field, of `count` elements or of all the bytes. Returns its size and its marks.
#[inline]
pub(crate) fn measure_list<T: Wire, O: ByteOrder>(
    bytes: &[u8],
    count: Option<usize>,
    cx: Context,
) -> Result<(usize, ListMarks), Error> {
    let given = count.map_or(Given::Nothing, |count| Given::Count(count as u64));
    parse_list::<T, O>(bytes, Context { given, ..cx })
}

/// The context of a list's elements.
#[folded]
pub(crate) fn deeper(cx: Context) -> Result<Context, Error> {
    Ok(Context { nesting: cx.nesting.deeper(cx.label)?, given: Given::Nothing, ..cx })
}

pub(crate) fn elements<T: Wire, O: ByteOrder>(
    mut list: Parsed<'_, ListMarks>,
) -> impl Iterator<Item = Parsed<'_, T::Marks>> {
    core::iter::from_fn(move || next::<T, O>(&mut list))
}

/// Checks a list, and returns its size and its marks.
#[inline]
pub(crate) fn parse_list<T: Wire, O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ListMarks), Error> {
    let marks = |limit| ListMarks { limit, nesting: cx.nesting };
    let count = if let Given::Count(count) = cx.given { Some(count) } else { None };
    if let Some(size) = T::FIXED {
        let needed = count.map_or(bytes.len() as u64, |count| count.saturating_mul(size as u64));
        if needed > bytes.len() as u64 {
            return Err(Error::short(cx.label, needed, cx.offset, bytes.len()));
        }
        if size == 0 && count.is_some_and(|count| count != 0) {
            return Err(Error::plain(cx.label, Cause::NoSize));
        }
        return Ok((needed as usize, marks(count_fixed::<T, O>(cut(bytes, needed as usize).0, cx)?)));
    }
    let is_counted = matches!(cx.given, Given::Count(_) | Given::Tally);
    if !cx.checks && !is_counted {
        return Ok((bytes.len(), marks(usize::MAX)));
    }
    // Each element takes at least one byte.
    if let Some(count) = count.filter(|count| *count > bytes.len() as u64) {
        return Err(Error::new(cx.label, Cause::ShortCount, [count, bytes.len() as u64, cx.offset as u64]));
    }
    let (mut rest, mut len) = (bytes, 0);
    while count.map_or(!rest.is_empty(), |count| (len as u64) < count) {
        let inner = Context { offset: cx.offset + bytes.len() - rest.len(), ..deeper(cx)? };
        let (size, _) = T::parse::<O>(rest, inner)?;
        if T::HEAD == 0 && size == 0 {
            return Err(Error::plain(cx.label, Cause::NoSize));
        }
        // `parse` has checked this. Failing here is cheaper than the fallback that `cut` would need.
        let Some((_, later)) = crate::cast::halves(rest, size) else {
            return Err(Error::short(cx.label, size as u64, inner.offset, rest.len()));
        };
        (rest, len) = (later, len + 1);
    }
    Ok((bytes.len() - rest.len(), marks(if is_counted { len } else { usize::MAX })))
}

/// `PartialEq::eq`
pub(crate) fn same_list<T: Wire, O: ByteOrder>(left: Parsed<'_, ListMarks>, right: Parsed<'_, ListMarks>) -> bool {
    let mut others = elements::<T, O>(right);
    elements::<T, O>(left).all(|element| others.next().is_some_and(|other| T::same::<O>(element, other)))
        && others.next().is_none()
}

/// `Hash::hash`
pub(crate) fn hash_list<T: Wire, O: ByteOrder>(list: Parsed<'_, ListMarks>, state: &mut impl Hasher) {
    let count = elements::<T, O>(list).inspect(|element| T::digest::<O>(*element, state)).count();
    state.write_usize(count);
}

/// The number of bytes that the first `count` elements take, and the marks after them.
#[folded]
pub(crate) fn skip<T: Wire, O: ByteOrder>(mut list: Parsed<'_, ListMarks>, count: usize) -> (usize, ListMarks) {
    if let Some(size) = T::FIXED {
        return (size * count.min(list.marks.limit), ListMarks::top(list.marks.limit.saturating_sub(count)));
    }
    let skipped = (0..count).map_while(|_| next::<T, O>(&mut list)).map(|element| element.bytes.len()).sum();
    (skipped, list.marks)
}
