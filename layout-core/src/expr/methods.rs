//! The methods of integers that an expression may call without overflow.

use super::{Number, Wide, number};
use crate::error::{Cause, Error, Label};
use crate::layout::Operator;

/// An operand whose methods are known to be those of an integer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an integer, but this is the name of an integer's method",
    note = "call a method of your own by its path: `Type::method(field)`"
)]
pub trait Receiver: Number {}

macro_rules! receivers {
    ($($ty:ty)*) => {$(impl Receiver for $ty {})*};
}

receivers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize &u8);

impl<T: Receiver> Receiver for Option<T> {}

/// The value of an operand on which an integer's method is called.
#[folded]
pub fn receiver<T: Receiver>(label: &'static Label, operand: &T, big: bool) -> Result<Wide, Error> {
    number::<T>(label, operand, big)
}

/// The integers' methods of these names, on whole numbers.
#[allow(missing_docs, reason = "each is described on `i128`")]
impl Wide {
    #[folded]
    pub fn abs(self, label: &'static Label) -> Result<Self, Error> {
        self.max(label, Self::constant(0).apply(label, Operator::Sub, self)?)
    }

    #[folded]
    pub fn div_ceil(self, label: &'static Label, by: Self) -> Result<Self, Error> {
        let left = self.apply(label, Operator::Rem, by)?.value;
        let up = Self::truth(left != 0 && (left < 0) == (by.value < 0));
        self.apply(label, Operator::Div, by)?.apply(label, Operator::Add, up)
    }

    #[folded]
    pub fn div_euclid(self, label: &'static Label, by: Self) -> Result<Self, Error> {
        self.apply(label, Operator::Sub, self.rem_euclid(label, by)?)?.apply(label, Operator::Div, by)
    }

    #[folded]
    pub fn ilog2(self, label: &'static Label) -> Result<Self, Error> {
        Self::unless_overflown(label, self.value.checked_ilog2().map(i128::from))
    }

    #[folded]
    pub fn max(self, _: &'static Label, other: Self) -> Result<Self, Error> {
        Ok(Self::new(self.value.max(other.value), self.bits.max(other.bits)))
    }

    #[folded]
    pub fn min(self, _: &'static Label, other: Self) -> Result<Self, Error> {
        Ok(Self::new(self.value.min(other.value), self.bits.max(other.bits)))
    }

    #[folded]
    pub fn next_multiple_of(self, label: &'static Label, of: Self) -> Result<Self, Error> {
        self.div_ceil(label, of)?.apply(label, Operator::Mul, of)
    }

    #[folded]
    pub fn next_power_of_two(self, label: &'static Label) -> Result<Self, Error> {
        let power = u128::try_from(self.value).ok().and_then(u128::checked_next_power_of_two);
        Self::unless_overflown(label, power.and_then(|power| power.try_into().ok()))
    }

    #[folded]
    pub fn pow(self, label: &'static Label, exponent: Self) -> Result<Self, Error> {
        Self::unless_overflown(label, self.value.checked_pow(exponent.cast::<u32>(label)?))
    }

    #[folded]
    pub fn rem_euclid(self, label: &'static Label, by: Self) -> Result<Self, Error> {
        let left = self.apply(label, Operator::Rem, by)?;
        let step = if left.value < 0 { by.abs(label)?.value } else { 0 };
        Ok(Self::new(left.value + step, left.bits))
    }

    #[folded]
    fn unless_overflown(label: &'static Label, value: Option<i128>) -> Result<Self, Error> {
        match value {
            Some(value) => Ok(Self::new(value, 128)),
            None => Err(Error::plain(label, Cause::Overflow)),
        }
    }
}
