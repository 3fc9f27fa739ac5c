//! The arithmetic of `len`, `count`, `when` and `require`: as if in `i128`, where overflow is an error.

mod methods;
mod pass;

pub use methods::{Receiver, receiver};
pub use pass::{Name, NoNumber, OnBoth, Operand, Pass, Selects, call};

use core::ops::Range;

use crate::UnknownValue;
use crate::bits::Declared;
use crate::error::{Cause, Error, Label};
use crate::field::{Cast, Integer, Raw, Value};
use crate::layout::{Operator, Type};

/// An operand of an expression.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number",
    note = "an operand is an integer, `bool`, enum, word or newtype of one; for another type, call a function or a method"
)]
pub trait Number {
    /// The size of its number in bytes.
    const SIZE: usize;
    /// Whether it is a `bool`.
    const IS_FLAG: bool = false;
    /// Whether it is an array of bytes, which [`integer`](Self::integer) reads with the first highest.
    const IS_BYTES: bool = false;

    /// The number and whether it wrapped around, or `None` for an absent field.
    fn integer(&self) -> Option<(i128, bool)>;
}

impl<V: Value<Store: Integer>> Number for V {
    const SIZE: usize = size_of::<Raw<V>>();
    const IS_FLAG: bool = V::Store::IS_FLAG;
    const IS_BYTES: bool = V::Store::IS_BYTES;

    #[folded]
    fn integer(&self) -> Option<(i128, bool)> {
        Some(V::Store::integer(self.unwrap()))
    }
}

impl Number for &u8 {
    const SIZE: usize = 1;

    #[folded]
    fn integer(&self) -> Option<(i128, bool)> {
        u8::integer(self)
    }
}

impl<const N: usize> Number for &[u8; N] {
    const SIZE: usize = N;
    const IS_BYTES: bool = true;

    #[folded]
    fn integer(&self) -> Option<(i128, bool)> {
        Some(Cast::<[u8; N], u8>::integer(**self))
    }
}

impl<E: Value<Store: Integer>> Number for Result<E, UnknownValue<E>> {
    const SIZE: usize = <E as Number>::SIZE;

    #[folded]
    fn integer(&self) -> Option<(i128, bool)> {
        match self {
            Ok(known) => known.integer(),
            Err(unknown) => Some(unknown.integer()),
        }
    }
}

impl<T: Number> Number for Option<T> {
    const SIZE: usize = T::SIZE;
    const IS_FLAG: bool = T::IS_FLAG;
    const IS_BYTES: bool = T::IS_BYTES;

    #[folded]
    fn integer(&self) -> Option<(i128, bool)> {
        self.as_ref()?.integer()
    }
}

/// A number, and a width in bits, with the sign, that is known to hold it.
///
/// The width follows from types and constants alone, so it is a constant once this is inlined. Each
/// operation then takes the narrowest integer in which it cannot overflow, and no check is left.
#[derive(Clone, Copy)]
pub struct Wide {
    /// The number.
    pub value: i128,
    pub(super) bits: u32,
    is_flag: bool,
}

impl Wide {
    /// A literal, or another value that is constant.
    #[folded]
    #[must_use]
    pub const fn constant(value: i128) -> Self {
        Self::new(value, 129 - if value < 0 { !value } else { value }.leading_zeros())
    }

    /// A number that `bits` are known to hold, with the sign.
    #[folded]
    #[must_use]
    pub const fn new(value: i128, bits: u32) -> Self {
        Self { value, bits, is_flag: false }
    }

    /// The same, as narrow as a constant.
    #[folded]
    #[must_use]
    pub const fn narrowed(self) -> Self {
        Self { is_flag: self.is_flag, ..Self::constant(self.value) }
    }

    /// The result of `!`.
    #[folded]
    #[must_use]
    pub const fn inverted(self) -> Self {
        if self.is_flag { Self::truth(self.value == 0) } else { Self { value: !self.value, ..self } }
    }

    /// The value of a condition.
    #[folded]
    #[must_use]
    pub const fn truth(holds: bool) -> Self {
        Self { value: holds as i128, bits: 2, is_flag: true }
    }

    /// The value of an `if`, whose width is not a constant.
    #[folded]
    #[must_use]
    pub const fn chosen(self) -> Self {
        Self { bits: 128, ..self }
    }

    /// The result of an operator.
    #[folded]
    pub fn apply(self, label: &'static Label, operator: Operator, right: Self) -> Result<Self, Error> {
        let widest = if self.bits > right.bits { self.bits } else { right.bits };
        let bits = match operator {
            Operator::Mul => self.bits + right.bits,
            Operator::Shl if right.bits <= 7 => self.bits + (1 << (right.bits - 1)),
            Operator::Shl => 128,
            Operator::Add | Operator::Sub | Operator::Div => widest + 1,
            _ => widest,
        };
        macro_rules! within {
            ($int:ident) => {{
                let (left, right) = (self.value as $int, right.value as $int);
                match operator {
                    Operator::Add => Some(left.wrapping_add(right) as i128),
                    Operator::Sub => Some(left.wrapping_sub(right) as i128),
                    Operator::Mul => Some(left.wrapping_mul(right) as i128),
                    Operator::Div if right != 0 => Some(left.wrapping_div(right) as i128),
                    Operator::Rem if right != 0 => Some(left.wrapping_rem(right) as i128),
                    _ => operator.apply(left as i128, right as i128),
                }
            }};
        }
        let is_bitwise = matches!(operator, Operator::BitAnd | Operator::BitOr | Operator::BitXor);
        let is_flag = is_bitwise && self.is_flag && right.is_flag;
        let result = match bits {
            ..=32 if usize::BITS <= 32 => within!(i32),
            ..=64 => within!(i64),
            _ => operator.apply(self.value, right.value),
        };
        match result {
            Some(value) => Ok(Self { value, bits: if bits < 128 { bits } else { 128 }, is_flag }),
            None if right.value == 0 => Err(Error::plain(label, Cause::DivisionByZero)),
            None => Err(Error::plain(label, Cause::Overflow)),
        }
    }

    /// The result of `value as T`, which may not cut the value short.
    #[folded]
    pub fn cast<T: TryFrom<i128>>(self, label: &'static Label) -> Result<T, Error> {
        match T::try_from(self.value) {
            Ok(value) => Ok(value),
            Err(_) => Err(Error::plain(label, Cause::Overflow)),
        }
    }

    /// The same, for the type of a value.
    #[folded]
    pub fn cast_like<T: TryFrom<i128>>(self, label: &'static Label, _: &T) -> Result<T, Error> {
        self.cast::<T>(label)
    }

    /// An index, or an end of a range of them.
    #[folded]
    pub fn index(self, label: &'static Label) -> Result<usize, Error> {
        usize::try_from(self.value).map_err(|_| outside(label))
    }

    /// A `len` or a `count`.
    #[folded]
    pub fn length(self, label: &'static Label) -> Result<u64, Error> {
        if self.value < 0 || (self.bits > 65 && self.value > u64::MAX as i128) {
            return Err(Error::wide(label, Cause::Length, self.value, 0));
        }
        Ok(self.value as u64)
    }
}

/// The range of the one element at `index`. For `usize::MAX` it starts past any slice's end.
#[folded]
#[must_use]
pub const fn only(index: usize) -> Range<usize> {
    index..index.wrapping_add(1)
}

/// The error of an index that is out of bounds.
#[folded]
#[must_use]
pub fn outside(label: &'static Label) -> Error {
    Error::plain(label, Cause::Outside)
}

/// The operand's number. Bytes count in the order that `big` gives.
#[folded]
fn in_order<T: Number>(operand: &T, big: bool) -> Option<(i128, bool)> {
    let number = operand.integer()?;
    if big || !T::IS_BYTES || T::SIZE == 0 {
        return Some(number);
    }
    let swapped = ((number.0 as u128).swap_bytes() >> (128 - 8 * T::SIZE)) as i128;
    Some((swapped, swapped < 0))
}

/// Whether the field at `P`, or the one at `path` inside it, is big-endian.
#[must_use]
pub const fn is_big<P: Declared>(path: &str) -> bool {
    let Some(inner) = P::FIELD.ty.layout() else { return P::PLACE.big };
    match inner.find_in(P::PLACE.holding(inner), path.as_bytes()) {
        Some(found) => found.place.big,
        None => P::PLACE.big,
    }
}

/// The numbers of the two sides of a comparison. Two arrays of bytes are compared as strings are.
#[folded]
pub fn compared<L: Number, R: Number>(
    label: &'static Label,
    left: &L,
    left_big: bool,
    right: &R,
    right_big: bool,
    is_equality: bool,
) -> Result<(i128, i128), Error> {
    let (left_big, right_big) = if L::IS_BYTES && R::IS_BYTES { (true, true) } else { (left_big, right_big) };
    if is_equality {
        return Ok((wrapped::<L>(label, left, left_big)?, wrapped::<R>(label, right, right_big)?));
    }
    Ok((number::<L>(label, left, left_big)?.value, number::<R>(label, right, right_big)?.value))
}

/// The value of an operand in an attribute of the field at `P`.
#[folded]
pub fn number<T: Number>(label: &'static Label, operand: &T, big: bool) -> Result<Wide, Error> {
    match in_order(operand, big) {
        Some((value, false)) => {
            Ok(Wide { value, bits: if T::SIZE < 16 { T::SIZE as u32 * 8 + 1 } else { 128 }, is_flag: T::IS_FLAG })
        }
        Some((_, true)) => Err(Error::plain(label, Cause::Overflow)),
        None => Err(Error::plain(label, Cause::Absent)),
    }
}

/// The value of an operand that is only tested for equality, so that all of `u128` is allowed.
#[folded]
pub fn wrapped<T: Number>(label: &'static Label, operand: &T, big: bool) -> Result<i128, Error> {
    match in_order(operand, big) {
        Some((number, _)) => Ok(number),
        None => Err(Error::plain(label, Cause::Absent)),
    }
}

/// Refuses a record whose field at `P` breaks its `require`.
#[folded]
pub fn require<P: Declared>(holds: bool) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::plain(P::LABEL, Cause::Requirement)) }
}

/// Likewise for a field of fixed size, whose value the error gives if it is an integer.
#[folded]
pub fn require_of<P: Declared>(holds: bool, bytes: &[u8]) -> Result<(), Error> {
    if holds || !const { matches!(P::FIELD.ty, Type::Int { bits: ..128, .. } | Type::Size { .. }) } {
        return require::<P>(holds);
    }
    let value = P::LENS.read(bytes, const { P::FIELD.ty.is_signed() }) as i128;
    Err(Error::wide(P::LABEL, Cause::RequirementWith, value, 0))
}

/// The value of an [`Expr::Const`](crate::layout::Expr::Const). Bytes are a string there: the first counts most.
pub fn const_number<T: Number>(operand: &T) -> Option<i128> {
    operand.integer().filter(|(_, wrapped)| !wrapped).map(|(number, _)| number)
}
