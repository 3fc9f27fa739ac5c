//! The value of a field that gives a part its length.

use crate::error::{Cause, Error, Label, attempt};
use crate::expr::Wide;

/// The `x` for which `length`, which is `a * x + b`, is the least that holds `size`. There is none if `a` is 0.
///
/// Where that is more than `size`, `encode` goes on to pad the value, or to refuse it with both numbers.
#[folded]
pub fn solve(size: usize, length: impl Fn(Wide) -> Result<Wide, Error>) -> Result<Option<i128>, Error> {
    let (start, next) = (attempt!(length(Wide::constant(0))).value, attempt!(length(Wide::constant(1))).value);
    let (step, missing) = (next.wrapping_sub(start), (size as i128).wrapping_sub(start));
    // A division of 128 bits would be a call.
    let (Ok(step), Ok(missing)) = (i64::try_from(step), i64::try_from(missing)) else { return Ok(None) };
    let Some((whole, left)) = missing.checked_div_euclid(step).zip(missing.checked_rem_euclid(step)) else {
        return Ok(None);
    };
    Ok(Some(i128::from(whole) + if left == 0 { 0 } else { step.signum().into() }))
}

/// A length that is itself a variable field: an optional number, or one in a codec.
pub trait Assigned {
    /// Takes a solution, if there is one.
    fn assign(&mut self, value: Option<i128>, label: &'static Label) -> Result<(), Error>;
}

macro_rules! integers {
    ($($int:ident)*) => {$(
        impl Assigned for $int {
            #[folded]
            fn assign(&mut self, value: Option<i128>, label: &'static Label) -> Result<(), Error> {
                let Some(value) = value.map(|value| if $int::MIN == 0 { value.max(0) } else { value }) else { return Ok(()) };
                let cause = if $int::MIN == 0 { Cause::Unsigned } else { Cause::Signed };
                *self = value.try_into().map_err(|_| Error::wide(label, cause, value, $int::BITS as usize))?;
                Ok(())
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl<T: Assigned> Assigned for Option<T> {
    #[folded]
    fn assign(&mut self, value: Option<i128>, label: &'static Label) -> Result<(), Error> {
        self.as_mut().map_or(Ok(()), |number| number.assign(value, label))
    }
}
