//! A number with a `codec` and a constant `len`, which is a field of fixed size.

use core::marker::PhantomData;

use crate::bits::Lens;
use crate::cast::{one, one_mut};
use crate::codec::{self, Codec};
use crate::error::Error;
use crate::field::{Convert, Field};
use crate::layout::Type;
use crate::placement::Shape;
use crate::{ByteOrder, FixedStr};

/// A `T` that `C` stores in `N` bytes. If `EXACT`, it must use them all.
pub struct Digits<T, C, const N: usize, const EXACT: bool>(PhantomData<(T, C)>);

impl<T: Default, C: Codec<T>, const N: usize, const EXACT: bool> Field for Digits<T, C, N, EXACT> {
    const TYPE: Type = Type::Str { len: N };
    const SHAPE: &'static Shape = &Shape::of(Self::TYPE).checked();
    type Value<O: ByteOrder> = FixedStr<N>;

    #[folded]
    fn verify<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<(), Error> {
        Self::load(bytes, at).map(drop)
    }
}

impl<T: Default, C: Codec<T>, const N: usize, const EXACT: bool> Convert for Digits<T, C, N, EXACT> {
    type Get = T;
    type Set = T;

    /// Bytes that `view` would refuse are read as the default.
    #[folded]
    fn get(bytes: &[u8], at: &Lens) -> T {
        Self::load(bytes, at).unwrap_or_default()
    }

    #[folded]
    fn load(bytes: &[u8], at: &Lens) -> Result<T, Error> {
        match codec::decode::<T, C>(one::<[u8; N]>(bytes, at.offset()), at.label, at.offset()) {
            Ok((_, size)) if EXACT && size != N => Err(Error::unused(at.label, size, N)),
            Ok((value, _)) => Ok(value),
            Err(error) => Err(error.enclosed()),
        }
    }

    #[inline]
    fn try_set(bytes: &mut [u8], at: &Lens, value: T) -> Result<(), Error> {
        let mut scratch = [0; N];
        let size = codec::encode::<T, C>(value, &mut scratch, at.label)?.len();
        if EXACT && size != N {
            return Err(Error::unused(at.label, size, N));
        }
        *one_mut(bytes, at.offset()) = scratch;
        Ok(())
    }
}
