//! Operands that are no numbers to compute with: the values of `args`, and tags of bytes or text.

use core::ffi::CStr;

use super::{Number, const_number, wrapped};
use crate::error::{Cause, Error, Label};
use crate::{FixedStr, UnknownValue};

/// An operand that can be given as a `T`.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be given as a `{T}`",
    note = "a value keeps its type, but an integer becomes any other that holds it"
)]
pub trait Pass<T> {
    /// Converts it, unless it does not fit or is absent.
    fn pass(self, label: &'static Label) -> Result<T, Error>;
}

impl<T> Pass<T> for T {
    #[folded]
    fn pass(self, _: &'static Label) -> Result<T, Error> {
        Ok(self)
    }
}

impl<T: Copy> Pass<T> for &T {
    #[folded]
    fn pass(self, _: &'static Label) -> Result<T, Error> {
        Ok(*self)
    }
}

impl<T> Pass<T> for Option<T> {
    #[folded]
    fn pass(self, label: &'static Label) -> Result<T, Error> {
        self.ok_or_else(|| Error::plain(label, Cause::Absent))
    }
}

impl<E> Pass<E> for Result<E, UnknownValue<E>>
where
    Self: Number,
    E: crate::field::Value<Store: crate::field::Integer>,
{
    #[folded]
    fn pass(self, label: &'static Label) -> Result<E, Error> {
        self.map_err(|unknown| Error::wide(label, Cause::Unknown, unknown.integer().0, 0))
    }
}

macro_rules! integers {
    () => {};
    ($first:ident $($other:ident)*) => {
        $(integers!($first => $other); integers!($other => $first);)*
        integers!($($other)*);
    };
    ($from:ident => $to:ident) => {
        impl Pass<$to> for $from {
            #[folded]
            fn pass(self, label: &'static Label) -> Result<$to, Error> {
                narrowed(self, label)
            }
        }
    };
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[folded]
fn narrowed<From, To: TryFrom<From>>(value: From, label: &'static Label) -> Result<To, Error> {
    To::try_from(value).map_err(|_| Error::plain(label, Cause::Overflow))
}

/// An operand that can select a variant.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be a tag",
    note = "a tag is a number, an enum, bytes or text"
)]
pub trait Selects {
    /// The tag, where `named` gives that of some bytes.
    fn tag(&self, label: &'static Label, named: impl FnOnce(&[u8]) -> i128) -> Result<i128, Error>;
}

impl<T: Number> Selects for T {
    #[folded]
    fn tag(&self, label: &'static Label, _: impl FnOnce(&[u8]) -> i128) -> Result<i128, Error> {
        wrapped(label, self, true)
    }
}

macro_rules! names {
    ($([$($generics:tt)*] $ty:ty => |$name:ident| $bytes:expr;)*) => {$(
        impl<$($generics)*> Selects for $ty {
            #[folded]
            fn tag(&self, _: &'static Label, named: impl FnOnce(&[u8]) -> i128) -> Result<i128, Error> {
                let $name = self;
                Ok(named($bytes))
            }
        }

        impl<$($generics)*> Selects for Option<$ty> {
            #[folded]
            fn tag(&self, label: &'static Label, named: impl FnOnce(&[u8]) -> i128) -> Result<i128, Error> {
                self.as_ref().ok_or_else(|| Error::plain(label, Cause::Absent))?.tag(label, named)
            }
        }
    )*};
}

names! {
    [] &[u8] => |bytes| bytes;
    [] &str => |text| text.as_bytes();
    [] &CStr => |text| text.to_bytes();
}

impl Selects for [u8] {
    #[folded]
    fn tag(&self, _: &'static Label, named: impl FnOnce(&[u8]) -> i128) -> Result<i128, Error> {
        Ok(named(self))
    }
}

/// The bytes of a tag that is written as an array or a `FixedStr`.
pub trait Name {
    /// Those that select the variant.
    fn name(&self) -> &[u8];
}

impl<const N: usize> Name for &[u8; N] {
    #[folded]
    fn name(&self) -> &[u8] {
        *self
    }
}

impl<const N: usize> Name for FixedStr<N> {
    #[folded]
    fn name(&self) -> &[u8] {
        self.as_bytes()
    }
}

/// Gives the number of a const in `args`, or `None` for one of another type. The inherent function hides the trait's.
pub struct Operand<'a, T>(pub &'a T);

#[allow(missing_docs, reason = "see `Operand`")]
impl<T: Number> Operand<'_, T> {
    #[must_use]
    pub fn number(&self) -> Option<i128> {
        const_number(self.0)
    }
}

#[allow(missing_docs, reason = "see `Operand`")]
pub trait NoNumber {
    fn number(&self) -> Option<i128> {
        None
    }
}

impl<T> NoNumber for Operand<'_, T> {}

/// Nothing has this. It bounds the method that the derive falls back on where a type lacks one of that name.
#[diagnostic::on_unimplemented(
    message = "this method must exist on both the struct and its `Ref` or view, but `{Self}` lacks it",
    label = "`view` calls this on the `Ref` or view, and `encode` on the struct",
    note = "write it in an `impl` of each, or read the fields in the expression itself"
)]
pub trait OnBoth {}

/// A function that takes an `A`.
#[diagnostic::on_unimplemented(
    message = "this function must take both the struct and its `Ref` or view, but it does not take `{A}`",
    label = "`view` passes the `Ref` or view, and `encode` the struct",
    note = "make it generic over a trait that both implement, or pass the fields that it needs"
)]
pub trait Accepts<A, R> {
    /// Calls it.
    fn accept(self, argument: A) -> R;
}

#[diagnostic::do_not_recommend]
impl<F: FnOnce(A) -> R, A, R> Accepts<A, R> for F {
    #[folded]
    fn accept(self, argument: A) -> R {
        self(argument)
    }
}

/// Calls a function in an expression with a record.
#[folded]
pub fn call<A, R>(function: impl Accepts<A, R>, record: A) -> R {
    function.accept(record)
}
