//! The keys that change how a field is delimited or encoded: prefixes, `codec`, `terminator`, `until`, `bits`, `peek`,
//! `args` and `offset`.
//!
//! A key chooses the type that reads the field, through [`Through`], and the [`Form`] of its owned value.

mod coded;
mod digits;
mod far;
mod form;
mod given;
#[cfg(feature = "alloc")]
mod heap;
mod lists;
mod narrow;
mod packed;
mod packing;
mod prefix;
mod search;
mod until;

pub use coded::{Coded, coding};
pub use digits::Digits;
pub use far::{Far, FarRef, Pointing, far, is_pointing};
pub use form::*;
pub use given::{Told, Unordered, With, not_given, with};
#[cfg(feature = "alloc")]
pub use heap::{ByBox, ByLater, Lent, NotLent};
pub use narrow::{Peeks, Width};
pub use packed::{PackedIter, PackedMut, PackedRef};
pub use prefix::{Prefixed, Uint, Varint};
pub use search::Mark;
pub use until::{Append, HasNoUntil, HasUntil, Listed, Until};

use crate::ByteOrder;
use crate::bits::Declared;
use crate::error::{Error, attempt};
use crate::layout::Terminator;
use crate::wire::{Context, Wire, WireWith, cut};

/// The type that reads a field of this type, which has the key that `Key` stands for.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot have this key",
    note = "`codec` and `bits` go on a number or a `List` of numbers, and `peek` on a type of fixed size"
)]
pub trait Through<Key> {
    /// That type.
    type Reader;
}

/// The size of a value, the bytes that it takes with its terminator, and its marks.
pub type Scan<M> = Result<(usize, usize, M), Error>;

/// Checks a value that has no terminator.
#[folded]
pub fn scan<T: WireWith<A>, O: ByteOrder, A>(bytes: &[u8], cx: Context, args: A) -> Scan<T::Marks> {
    let (size, marks) = attempt!(T::parse_with::<O>(bytes, cx, args));
    Ok((size, size, marks))
}

/// A type that can have a `terminator`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot have a `terminator`",
    note = "it goes on a `&[u8]`, a `&str`, a `List` or a number with a `codec`; a `&CStr` has its own"
)]
pub trait Terminated<A>: WireWith<A> {
    /// Checks the value before the terminator of the field at `P`. Where `bytes` are its own, that need not occur.
    #[folded]
    fn scan<O: ByteOrder, P: Declared>(bytes: &[u8], cx: Context, args: A, is_bounded: bool) -> Scan<Self::Marks> {
        let end = const { search::bytes_of(P::FIELD.framing.terminator) };
        let (size, used) = match search::find(bytes, end) {
            Some(size) => (size, size + end.len()),
            None if is_bounded => (bytes.len(), bytes.len()),
            None => return Err(search::missing(bytes, cx)),
        };
        match Self::parse_with::<O>(cut(bytes, size).0, cx, args) {
            Ok((_, marks)) => Ok((size, used, marks)),
            Err(error) => Err(error.enclosed()),
        }
    }
}

impl Terminated<()> for &[u8] {}

impl Terminated<()> for &str {}

/// A type that can have `until`.
#[diagnostic::on_unimplemented(
    message = "`until` needs a `List`, but this is `{Self}`",
    note = "bytes and text end at a `terminator`"
)]
pub trait Sequence<A>: WireWith<A> {
    /// What reads one element.
    type Element: Wire;

    /// Checks the elements up to the first that `is_last`. Where `bytes` are the list's own, there need be none.
    fn scan<'a, O: ByteOrder>(
        bytes: &'a [u8],
        cx: Context,
        args: A,
        is_bounded: bool,
        is_last: impl FnMut(<Self::Element as Wire>::Ref<'a, O>) -> Result<bool, Error>,
    ) -> Scan<Self::Marks>;
}

/// The terminator of the field at `P`, if it is the value of an element.
const fn end_number<P: Declared>() -> Option<i128> {
    if let Some(Terminator::Number(number)) = P::FIELD.framing.terminator { Some(number) } else { None }
}
