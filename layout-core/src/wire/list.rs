//! Checking a list, and finding its elements.

use core::hash::Hasher;

use super::{Context, Given, Nesting, Parsed, Part, Printed, Printer, Wire, WireWith, cut, find};
use crate::ByteOrder;
use crate::error::{Cause, Error, attempt};

/// What `parse` notes of a list.
#[derive(Clone, Copy)]
pub struct ListMarks<A = ()> {
    /// The most elements that there can be.
    pub(crate) limit: usize,
    nesting: Nesting,
    /// What each element is given.
    pub(crate) args: A,
}

impl<A> ListMarks<A> {
    #[folded]
    pub(crate) const fn new(limit: usize, cx: Context, args: A) -> Self {
        Self { limit, nesting: cx.nesting, args }
    }
}

impl<A> Part<ListMarks<A>> {
    /// The number of elements of a list that was given a count, or [`Given::Tally`].
    #[folded]
    #[must_use]
    pub fn tally(self) -> usize {
        self.marks.limit
    }
}

/// Takes the next element. A bad one ends the list.
#[folded]
pub(crate) fn next<'a, T: WireWith<A>, O: ByteOrder, A: Copy>(
    list: &mut Parsed<'a, ListMarks<A>>,
) -> Option<Parsed<'a, T::Marks>> {
    let (size, marks) = measure_next::<T, O, _>(list.bytes, &mut list.marks)?;
    let (element, rest) = cut(list.bytes, size);
    list.bytes = rest;
    Some(Parsed { bytes: element, marks })
}

#[folded]
pub(crate) fn measure_next<T: WireWith<A>, O: ByteOrder, A: Copy>(
    bytes: &[u8],
    list: &mut ListMarks<A>,
) -> Option<(usize, T::Marks)> {
    let limit = core::mem::take(&mut list.limit);
    if limit == 0 {
        return None;
    }
    let nesting = if T::FIXED.is_some() || T::IS_NUMBER {
        list.nesting
    } else {
        list.nesting.deeper(Context::NOWHERE.label).ok()?
    };
    let found = find::<T, O, A>(bytes, nesting, list.args).filter(|(size, _)| T::HEAD != 0 || *size != 0)?;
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
        return Err(Error::new(cx.label, Cause::LeftOver, [size as u64, bytes.len() as u64, 0]));
    }
    if const { T::LINK_SHAPE.facts.checked } && cx.checks {
        for (index, element) in bytes.chunks_exact(size).enumerate() {
            attempt!(T::parse::<O>(element, cx), |error| error.within(index * size));
        }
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
    parse_list::<T, O, ()>(bytes, Context { given, ..cx }, ()).map_err(|error| error.within(0))
}

/// The context of a list's elements.
#[folded]
pub(crate) fn deeper(cx: Context) -> Result<Context, Error> {
    Ok(Context { nesting: cx.nesting.deeper(cx.label)?, given: Given::Nothing, ..cx })
}

pub(crate) fn elements<T: WireWith<A>, O: ByteOrder, A: Copy>(
    mut list: Parsed<'_, ListMarks<A>>,
) -> impl Iterator<Item = Parsed<'_, T::Marks>> {
    core::iter::from_fn(move || next::<T, O, _>(&mut list))
}

/// Checks a list, and returns its size and its marks.
#[folded]
pub(crate) fn parse_list<T: WireWith<A>, O: ByteOrder, A: Copy>(
    bytes: &[u8],
    cx: Context,
    args: A,
) -> Result<(usize, ListMarks<A>), Error> {
    let marks = |limit| ListMarks::new(limit, cx, args);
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
        let start = bytes.len() - rest.len();
        let inner = Context { offset: cx.offset + start, ..if T::IS_NUMBER { cx } else { deeper(cx)? } };
        let (size, _) = attempt!(T::parse_with::<O>(rest, inner, args), |error| error.within(start));
        if T::HEAD == 0 && size == 0 {
            return Err(Error::plain(cx.label, Cause::NoSize));
        }
        // `parse` has checked this. Failing here is cheaper than the fallback that `cut` would need.
        let Some((_, later)) = crate::cast::halves(rest, size) else {
            return Err(Error::short(cx.label, size as u64, inner.offset, rest.len()));
        };
        (rest, len) = (later, len + 1);
    }
    if T::LOOKS_AHEAD {
        attempt!(check_closed::<T, O, A>(bytes, bytes.len() - rest.len(), cx, args));
    }
    Ok((bytes.len() - rest.len(), marks(if is_counted { len } else { usize::MAX })))
}

/// Refuses elements that would be found differently in their own `size` bytes, which are all that a getter has.
pub(crate) fn check_closed<T: WireWith<A>, O: ByteOrder, A: Copy>(
    bytes: &[u8],
    size: usize,
    cx: Context,
    args: A,
) -> Result<(), Error> {
    let mut start = 0;
    while cx.checks && start < size && size < bytes.len() {
        let measure = |bytes| Some(find::<T, O, A>(cut(bytes, start).1, cx.nesting, args)?.0);
        match measure(cut(bytes, size).0) {
            Some(own) if own != 0 && Some(own) == measure(bytes) => start += own,
            _ => return Err(Error::plain(cx.label, Cause::LooksPast)),
        }
    }
    Ok(())
}

/// `Wire::print`
pub(crate) fn print_list<T: WireWith<A>, O: ByteOrder, A: Copy, P: Printer>(
    list: Parsed<'_, ListMarks<A>>,
    printer: P,
) -> P::Output {
    printer.list(elements::<T, O, A>(list).map(Printed::<T, O>::new))
}

/// `PartialEq::eq`
pub(crate) fn same_list<T: WireWith<A>, O: ByteOrder, A: Copy>(
    left: Parsed<'_, ListMarks<A>>,
    right: Parsed<'_, ListMarks<A>>,
) -> bool {
    let mut others = elements::<T, O, _>(right);
    elements::<T, O, _>(left).all(|element| others.next().is_some_and(|other| T::same::<O>(element, other)))
        && others.next().is_none()
}

/// `Hash::hash`
pub(crate) fn hash_list<T: WireWith<A>, O: ByteOrder, A: Copy>(
    list: Parsed<'_, ListMarks<A>>,
    state: &mut impl Hasher,
) {
    let count = elements::<T, O, _>(list).inspect(|element| T::digest::<O>(*element, state)).count();
    state.write_usize(count);
}

/// The number of bytes that the first `count` elements take, and the marks after them.
#[folded]
pub(crate) fn skip<T: WireWith<A>, O: ByteOrder, A: Copy>(
    mut list: Parsed<'_, ListMarks<A>>,
    count: usize,
) -> (usize, ListMarks<A>) {
    if let Some(size) = T::FIXED {
        return (
            size * count.min(list.marks.limit),
            ListMarks { limit: list.marks.limit.saturating_sub(count), ..list.marks },
        );
    }
    let skipped = (0..count).map_while(|_| next::<T, O, _>(&mut list)).map(|element| element.bytes.len()).sum();
    (skipped, list.marks)
}
