//! Things that are read from the front of a buffer: records of any size, and all that they can hold.
//!
//! [`Wire::parse`] checks the bytes and notes where the parts lie, and [`Wire::open`] pairs the bytes
//! with those notes. Accessors use the notes and not the length fields, so setting one moves nothing.

mod args;
mod context;
pub(crate) mod fixed;
pub(crate) mod list;
mod nesting;
mod part;
mod walk;
mod writer;

pub use args::{Args, NotStashed, Stash, Stashed, StashedBytes, Takes, Values, WireWith, no_args};
pub use context::{Context, Given};
pub use fixed::emit_fixed;
pub use list::ListMarks;
pub use nesting::Nesting;
pub use part::{Bound, Here, Parsed, Part};
pub(crate) use part::{padding, padding_to};
pub(crate) use walk::Pair;
pub use walk::{Inspector, Printed, Printer, Variable};
pub(crate) use writer::Spot;
pub use writer::{Measured, Progress, Writer, check_count, check_length, expect, unless_unmeasured};

use core::hash::Hasher;

use crate::ByteOrder;
use crate::cast::Plain;
use crate::error::{Error, attempt};
use crate::field::{Filling, HasLayout};
use crate::layout::Type;
use crate::placement::Shape;

/// A type that can be read from the front of a buffer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be part of a record",
    label = "no layout is known for this type",
    note = "a part of variable size is a `&[u8]`, a `&str`, a `&CStr`, a `List` or a type with `#[derive(Overlay)]`"
)]
pub trait Wire {
    /// Its measures, as a field.
    const SHAPE: &'static Shape;
    /// Its description as an element or a variant, where it may be recursive.
    const LINK: Type;
    /// Its measures as a variant.
    const LINK_SHAPE: &'static Shape = &Shape::of(Self::LINK);
    /// Its size, if that is fixed.
    const FIXED: Option<usize> = None;
    /// The bytes that it needs before any length can be read.
    const HEAD: usize = 0;
    /// Whether it is one integer, word, enum or `bool`, which has a [`number`](Self::number).
    const IS_NUMBER: bool = false;
    /// Whether it may look at the bytes that follow it, by `peek` or `self.remaining()`.
    const LOOKS_AHEAD: bool = false;
    /// Where its parts lie.
    type Marks: Copy;
    /// As many bytes as it takes in a record, or none if that depends on the data.
    type Room: Plain + 'static;
    /// What a getter returns.
    type Ref<'a, O: ByteOrder>;
    /// What `x_mut()` returns.
    type Mut<'a, O: ByteOrder>;

    /// Checks the value at the front of `bytes`, and returns its size, which is at most theirs.
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, Self::Marks), Error>;

    /// The same, for an element of an owned list, which keeps any values that it is given.
    #[folded]
    fn parse_stashed<O: ByteOrder>(bytes: &[u8], cx: Context, _: Stash) -> Result<(usize, Self::Marks), Error> {
        Self::parse::<O>(bytes, cx)
    }

    /// What a terminator is compared with.
    #[folded]
    fn number<O: ByteOrder>(_: Parsed<'_, Self::Marks>) -> Option<i128> {
        None
    }

    /// Lends the value that `parse` found. `bytes` are exactly its own.
    fn open<O: ByteOrder>(bytes: &[u8], marks: Self::Marks) -> Self::Ref<'_, O>;

    /// Lends it from the very `bytes` that `parse` was given.
    ///
    /// A record keeps them whole. Its accessors then test the same length that `parse` did, and the
    /// optimiser drops those tests, which it cannot do once the bytes are cut to `size`.
    #[folded]
    fn open_front<O: ByteOrder>(bytes: &[u8], size: usize, marks: Self::Marks) -> Self::Ref<'_, O> {
        Self::open(cut(bytes, size).0, marks)
    }

    /// Lends it for changing.
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], marks: Self::Marks) -> Self::Mut<'_, O>;
    /// `Debug::fmt`, and its like in serde and defmt.
    fn print<O: ByteOrder, P: Printer>(value: Parsed<'_, Self::Marks>, printer: P) -> P::Output;
    /// `PartialEq::eq`
    fn same<O: ByteOrder>(left: Parsed<'_, Self::Marks>, right: Parsed<'_, Self::Marks>) -> bool;
    /// `Hash::hash`
    fn digest<O: ByteOrder>(value: Parsed<'_, Self::Marks>, state: &mut impl Hasher);
}

impl<T: Wire> HasLayout<T> {
    /// It can.
    pub const AS_PART: bool = true;
}

/// Finds a value again, in bytes that may have been changed since they were checked. That repeats no
/// `magic` or `require`, and looks into a list only where nothing else says where it ends.
#[folded]
pub(crate) fn find<T: WireWith<A>, O: ByteOrder, A>(
    bytes: &[u8],
    nesting: Nesting,
    args: A,
) -> Option<(usize, T::Marks)> {
    T::parse_with::<O>(bytes, Context { nesting, checks: false, ..Context::NOWHERE }, args).ok()
}

/// A type that has `decode` and `encode`, and that borrows its variable parts for `'a`.
///
/// The derive implements it. Generic code names it beside [`Record`](crate::Record):
///
/// ```
/// use layout_core::{Error, Owned, Record};
///
/// fn to_vec<'a, T: Record + Owned<'a>>(record: &T) -> Result<Vec<u8>, Error> {
///     let mut bytes = vec![0; record.encoded_len()?];
///     record.encode(&mut bytes)?;
///     Ok(bytes)
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no owned form, so there is no `decode` or `encode`",
    note = "an alias, a union or a function pointer lies inside; use `view`, or copy the view, which is the value"
)]
pub trait Owned<'a>: Wire + OwnedAs<'a, <Self as Wire>::Marks> {}

impl<'a, T: Wire + OwnedAs<'a, T::Marks>> Owned<'a> for T {}

/// The functions of [`Owned`], for a type whose marks are `M`.
///
/// Generated bounds name this trait. One that implied `Wire` would hide that trait's types from the
/// code that it bounds.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no owned form, so there is no `decode` or `encode`",
    note = "an alias, a union or a function pointer lies inside; use `view`, or copy the view, which is the value",
    note = "a tagged union that has no owned form is changed by setting its tag, and then through its `_mut()` accessor"
)]
pub trait OwnedAs<'a, M>: Sized {
    /// The owned form of what `parse` found.
    fn own<O: ByteOrder>(value: Parsed<'a, M>, cx: Context) -> Result<Self, Error>;
    /// Checks the value and appends it.
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context) -> Result<(), Error>;
}

/// [`OwnedAs::emit`] for the record that stands for a variant with named fields. `Fields` is a tuple of
/// references to those, since the enum holds no such record to lend. `A` is what the record is given.
pub trait EmitFields<'a, Fields, A> {
    /// Checks the values and appends them.
    fn emit_fields<O: ByteOrder, F: Filling>(
        fields: Fields,
        out: &mut Writer<'_, F>,
        cx: Context,
        args: A,
    ) -> Result<(), Error>;
}

/// `split_at`, without its panic. Callers have checked the size.
#[folded]
#[must_use]
pub const fn cut(bytes: &[u8], size: usize) -> (&[u8], &[u8]) {
    match crate::cast::halves(bytes, size) {
        Some(halves) => halves,
        None => (bytes, &[]),
    }
}

/// `split_at_mut`, without its panic.
#[folded]
pub(crate) fn cut_mut(bytes: &mut [u8], size: usize) -> (&mut [u8], &mut [u8]) {
    bytes.split_at_mut_checked(size).unwrap_or_default()
}

/// Checks the value at the front of the bytes that a caller gave, so that an error has a position.
#[folded]
pub(crate) fn parse_top<T: Wire, O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, T::Marks), Error> {
    Ok(attempt!(T::parse::<O>(bytes, cx), |error| error.within(0)))
}

#[folded]
pub(crate) fn decode<'a, T: Owned<'a>, O: ByteOrder>(bytes: &'a [u8], cx: Context) -> Result<T, Error> {
    let (size, marks) = parse_top::<T, O>(bytes, cx)?;
    T::own::<O>(Parsed { bytes: cut(bytes, size).0, marks }, cx).map_err(Error::unplaced)
}

/// The dry run, which checks and counts.
#[folded]
pub(crate) fn rehearse<F: Filling>(emit: impl FnOnce(&mut Writer<'_, F>) -> Result<(), Error>) -> Result<usize, Error> {
    let mut out = Writer::dry();
    attempt!(emit(&mut out), |error| error.unplaced());
    Ok(out.finish())
}

/// Writes a value of this `size`.
#[folded]
pub(crate) fn write<F: Filling>(
    buffer: &mut [u8],
    size: usize,
    cx: Context,
    emit: impl FnOnce(&mut Writer<'_, F>) -> Result<(), Error>,
) -> Result<usize, Error> {
    let available = buffer.len();
    let Some(buffer) = buffer.get_mut(..size) else {
        return Err(Error::short(cx.label, size as u64, 0, available));
    };
    let mut out = Writer::new(buffer);
    attempt!(emit(&mut out), |error| error.unplaced());
    Ok(out.finish())
}

#[folded]
pub(crate) fn measure<'a, T: Owned<'a>, O: ByteOrder, F: Filling>(value: &T, cx: Context) -> Result<usize, Error> {
    rehearse::<F>(
        #[inline(always)]
        |out| value.emit::<O, _>(out, cx),
    )
}

#[folded]
pub(crate) fn encode<'a, T: Owned<'a>, O: ByteOrder, F: Filling>(
    value: &T,
    buffer: &mut [u8],
    cx: Context,
) -> Result<usize, Error> {
    // A value of fixed size is written in one piece after its checks. Any other gets a dry run first.
    let size = match T::FIXED {
        Some(size) => size,
        None => measure::<T, O, F>(value, cx)?,
    };
    write::<F>(
        buffer,
        size,
        cx,
        #[inline(always)]
        |out| value.emit::<O, _>(out, cx),
    )
}

/// Writes a value of this `size` into a new `Vec`.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn write_to_vec<F: Filling>(
    size: usize,
    cx: Context,
    emit: impl FnOnce(&mut Writer<'_, F>) -> Result<(), Error>,
) -> Result<alloc::vec::Vec<u8>, Error> {
    let mut bytes = alloc::vec::Vec::new();
    // Padding can ask for any size.
    bytes.try_reserve_exact(size).map_err(|_| Error::short(cx.label, size as u64, 0, 0))?;
    bytes.resize(size, 0);
    write(&mut bytes, size, cx, emit).map(|_| bytes)
}

#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn encode_to_vec<'a, T: Owned<'a>, O: ByteOrder, F: Filling>(
    value: &T,
    cx: Context,
) -> Result<alloc::vec::Vec<u8>, Error> {
    write_to_vec::<F>(measure::<T, O, F>(value, cx)?, cx, |out| value.emit::<O, _>(out, cx))
}
