//! Things that are read from the front of a buffer: records of any size, and all that they can hold.
//!
//! [`Wire::parse`] checks the bytes and notes where the parts lie, and [`Wire::open`] pairs the bytes
//! with those notes. Accessors use the notes and not the length fields, so setting one moves nothing.

mod context;
pub(crate) mod fixed;
pub(crate) mod list;
mod nesting;
mod part;
mod walk;
mod writer;

pub use context::{Context, Given};
pub use fixed::emit_fixed;
pub use list::ListMarks;
pub use nesting::Nesting;
pub(crate) use part::padding;
pub use part::{Bound, Parsed, Part};
pub(crate) use walk::Pair;
pub use walk::{Inspector, Printed, Printer, Variable};
pub use writer::{Progress, Writer};

use core::hash::Hasher;

use crate::ByteOrder;
use crate::cast::Plain;
use crate::error::Error;
use crate::field::HasLayout;
use crate::layout::Type;
use crate::placement::Shape;

/// A type that can be read from the front of a buffer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be part of a record",
    label = "no layout is known for this type",
    note = "a part of variable size is a `&[u8]`, a `&CStr`, a `List` or a type with `#[derive(Overlay)]`"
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
pub(crate) fn find<T: Wire, O: ByteOrder>(bytes: &[u8], nesting: Nesting) -> Option<(usize, T::Marks)> {
    T::parse::<O>(bytes, Context { nesting, checks: false, ..Context::NOWHERE }).ok()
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
    fn emit<O: ByteOrder>(&self, out: &mut Writer<'_>, cx: Context) -> Result<(), Error>;
}

/// [`OwnedAs::emit`] for the record that stands for a variant with named fields. `Fields` is a tuple of
/// references to those, since the enum holds no such record to lend.
pub trait EmitFields<'a, Fields> {
    /// Checks the values and appends them.
    fn emit_fields<O: ByteOrder>(fields: Fields, out: &mut Writer<'_>, cx: Context) -> Result<(), Error>;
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

#[folded]
pub(crate) fn decode<'a, T: Owned<'a>, O: ByteOrder>(bytes: &'a [u8], cx: Context) -> Result<T, Error> {
    let (size, marks) = T::parse::<O>(bytes, cx)?;
    T::own::<O>(Parsed { bytes: cut(bytes, size).0, marks }, cx)
}

#[folded]
pub(crate) fn measure<'a, T: Owned<'a>, O: ByteOrder>(value: &T, cx: Context) -> Result<usize, Error> {
    let mut out = Writer::dry();
    value.emit::<O>(&mut out, cx)?;
    Ok(out.finish())
}

#[folded]
pub(crate) fn encode<'a, T: Owned<'a>, O: ByteOrder>(
    value: &T,
    buffer: &mut [u8],
    cx: Context,
) -> Result<usize, Error> {
    // A value of fixed size is written in one piece after its checks. Any other gets a dry run first.
    let size = match T::FIXED {
        Some(size) => size,
        None => measure::<T, O>(value, cx)?,
    };
    let available = buffer.len();
    let Some(buffer) = buffer.get_mut(..size) else {
        return Err(Error::short(cx.label, size as u64, 0, available));
    };
    let mut out = Writer::new(buffer);
    value.emit::<O>(&mut out, cx)?;
    Ok(out.finish())
}
