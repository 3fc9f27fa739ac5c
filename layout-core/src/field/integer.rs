//! Rust's integers as field types.

use core::fmt::{Debug, Display};
use core::hash::Hash;

use super::builtin::own_value;
use super::class::{Byte, Numeric};
use super::{Decode, Direct, Field, Scalar, Value, put};
use crate::bits::Lens;
use crate::cast::Primitive;
use crate::layout::Type;
use crate::{ByteOrder, Error};

/// One of Rust's integers, as the type of a field.
///
/// In generic code, the accessors of a field with this bound take and return the type itself. The derive asks
/// for it where an expression reads a field whose type is a parameter.
///
/// ```
/// use layout_core::{IntegerField, Overlay};
///
/// #[derive(Overlay)]
/// #[overlay(endian = big)]
/// struct Span<A> { start: A, end: A }
///
/// fn len<A: IntegerField + Into<u64>>(span: &SpanView<A>) -> u64 {
///     span.end().into() - span.start().into()
/// }
///
/// assert_eq!(len(Span::<u16>::view(&[0, 2, 1, 0])?), 254);
/// # Ok::<(), layout_core::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an integer",
    note = "a field that an expression reads must be one, where its type is a parameter"
)]
pub trait IntegerField: Integer<Own = Self> + Debug + Display + Default + Ord + Hash {}

/// What makes the integers fields. The compiler tries this for any type that has no layout, so it has `Field`'s error.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a field of fixed size",
    label = "no layout is known for this type",
    note = "for a type of your own, add `#[derive(Overlay)]` to it, or store it as a number with `#[overlay(raw = u32)]`",
    note = "a record of variable size needs `#[overlay(variable)]` here, and a tagged union `#[overlay(tag = field)]`"
)]
pub trait Integer: Primitive + Direct<Store = Scalar<Self>> {
    /// Its description.
    const DESCRIPTION: Type;
    /// `Self`. Any other type has none, which stops the errors that would follow from the first.
    type Own;
}

// `Field` is no supertrait, and has one impl for all, so that a bound on a parameter leaves its types visible.
own_value!(#[diagnostic::do_not_recommend] [T: Integer<Own = T>] T as T::Own, T::DESCRIPTION);

macro_rules! integers {
    ($($ty:ident $class:ident $description:expr;)*) => {$(
        impl Primitive for $ty {
            const SIGNED: bool = $description.is_signed();
            type Bytes = [u8; size_of::<$ty>()];
        }

        impl Direct for $ty {
            type Store = Scalar<$ty>;
            type Class = $class;
        }

        impl Integer for $ty {
            const DESCRIPTION: Type = $description;
            type Own = Self;
        }

        impl IntegerField for $ty {}
    )*};
}

integers! {
    u8 Byte Type::Int { bits: 8, signed: false };
    u16 Numeric Type::Int { bits: 16, signed: false };
    u32 Numeric Type::Int { bits: 32, signed: false };
    u64 Numeric Type::Int { bits: 64, signed: false };
    u128 Numeric Type::Int { bits: 128, signed: false };
    i8 Numeric Type::Int { bits: 8, signed: true };
    i16 Numeric Type::Int { bits: 16, signed: true };
    i32 Numeric Type::Int { bits: 32, signed: true };
    i64 Numeric Type::Int { bits: 64, signed: true };
    i128 Numeric Type::Int { bits: 128, signed: true };
    usize Numeric Type::Size { signed: false };
    isize Numeric Type::Size { signed: true };
}
