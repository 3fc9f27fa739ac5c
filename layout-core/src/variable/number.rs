//! The arithmetic of `len`, `count`, `when` and `require`: in `i128`, where overflow is an error.
//!
//! The optimiser sees how narrow the operands are, and so drops the width and the checks.

use crate::UnknownValue;
use crate::bits::position::Position;
use crate::bits::{dynamic, fixed};
use crate::error::{Cause, Error};
use crate::field::{Cast, Integer, Value};
use crate::layout::{Operator, Type};

/// An operand of an expression.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number",
    note = "an operand is an integer, `bool`, enum, word or newtype of one; for another type, call a function or a method"
)]
pub trait Number {
    /// The number and whether it wrapped around, or `None` for an absent field.
    fn integer(&self) -> Option<(i128, bool)>;
}

impl<V: Value<Store: Integer>> Number for V {
    #[inline(always)]
    fn integer(&self) -> Option<(i128, bool)> {
        Some(V::Store::integer(self.unwrap()))
    }
}

impl<const N: usize> Number for &[u8; N] {
    #[inline(always)]
    fn integer(&self) -> Option<(i128, bool)> {
        Some(Cast::<[u8; N], u8>::integer(**self))
    }
}

impl<E: Value<Store: Integer>> Number for Result<E, UnknownValue<E>> {
    #[inline(always)]
    fn integer(&self) -> Option<(i128, bool)> {
        match self {
            Ok(known) => known.integer(),
            Err(unknown) => Some(unknown.integer()),
        }
    }
}

impl<T: Number> Number for Option<T> {
    #[inline(always)]
    fn integer(&self) -> Option<(i128, bool)> {
        self.as_ref()?.integer()
    }
}

/// The value of an operand in an attribute of the field at `P`.
#[inline(always)]
pub fn number<P: Position>(operand: &impl Number) -> Result<i128, Error> {
    match operand.integer() {
        Some((number, false)) => Ok(number),
        Some((_, true)) => Err(Error::plain(P::SITE, Cause::Overflow)),
        None => Err(Error::plain(P::SITE, Cause::Absent)),
    }
}

/// The value of an operand that is only tested for equality, so that all of `u128` is allowed.
#[inline(always)]
pub fn wrapped<P: Position>(operand: &impl Number) -> Result<i128, Error> {
    operand.integer().map(|(number, _)| number).ok_or_else(|| Error::plain(P::SITE, Cause::Absent))
}

/// The result of an operator.
#[inline(always)]
pub fn apply<P: Position>(left: i128, operator: Operator, right: i128) -> Result<i128, Error> {
    match operator.apply(left, right) {
        Some(result) => Ok(result),
        None if right == 0 => Err(Error::plain(P::SITE, Cause::DivisionByZero)),
        None => Err(Error::plain(P::SITE, Cause::Overflow)),
    }
}

/// The result of `value as T`, which may not cut the value short.
#[inline(always)]
pub fn cast<P: Position, T: TryFrom<i128>>(value: i128) -> Result<T, Error> {
    T::try_from(value).map_err(|_| Error::plain(P::SITE, Cause::Overflow))
}

/// A `len` or a `count`.
#[inline(always)]
pub fn length<P: Position>(value: i128) -> Result<u64, Error> {
    if value < 0 || value > u64::MAX as i128 {
        Err(Error::wide(P::SITE, Cause::Length, value, 0))
    } else {
        Ok(value as u64)
    }
}

/// Refuses a record whose field at `P` breaks its `require`.
#[inline(always)]
pub fn require<P: Position>(holds: bool) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::plain(P::SITE, Cause::Requirement)) }
}

/// Likewise for a field of fixed size, whose value the error gives if it is an integer.
#[inline(always)]
pub fn require_of<P: Position>(holds: bool, bytes: &[u8]) -> Result<(), Error> {
    if holds || !const { matches!(P::FIELD.ty, Type::Int { bits: ..128, .. } | Type::Size { .. }) } {
        return require::<P>(holds);
    }
    let value = dynamic::extend(fixed::read::<P>(bytes), P::WIDTH, const { P::FIELD.ty.is_signed() });
    Err(Error::wide(P::SITE, Cause::RequirementWith, value, 0))
}

/// The value of an [`Expr::Const`](crate::layout::Expr::Const).
pub fn const_number(operand: &impl Number) -> Option<i128> {
    operand.integer().filter(|(_, wrapped)| !wrapped).map(|(number, _)| number)
}
