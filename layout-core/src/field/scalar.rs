//! The stores of numbers, words and `bool`.
#![allow(missing_docs, reason = "the const functions are described on `Store`")]

use core::marker::PhantomData;

use super::Store;
use super::slot::{by_value, lends_slot};
use crate::bits::{self, Lens, misfit};
use crate::cast::{Primitive, out_of_bounds, reinterpret};
use crate::error::Error;
use crate::layout::constant::Leaf;
use crate::layout::width;

/// A store whose values count as numbers in an attribute's expression.
pub trait Integer: Store {
    const IS_FLAG: bool = false;
    const IS_BYTES: bool = false;

    /// The number, and whether it had to wrap around to be an `i128`.
    fn integer(raw: Self::Raw) -> (i128, bool);
}

/// Stores a `T` in some of the bits of a record or word.
pub struct Scalar<T>(PhantomData<T>);

macro_rules! by_size {
    ($($size:literal $unsigned:ident $signed:ident,)*) => {
        impl<T: Primitive> Scalar<T> {
            const SIZE: usize = size_of::<T>();

            #[folded]
            pub const fn get(self, bytes: &[u8], at: &Lens) -> T {
                let raw = if T::SIGNED { bits::get_signed(at, bytes) } else { bits::get(at, bytes) };
                $(if const { Self::SIZE == $size } {
                    return reinterpret(raw as $unsigned);
                })*
                out_of_bounds()
            }

            /// The value's bits, with the sign carried to all 128.
            #[folded]
            pub(crate) const fn to_raw(value: T) -> u128 {
                $(if const { Self::SIZE == $size } {
                    let bits = reinterpret::<T, $unsigned>(value);
                    return if T::SIGNED { bits as $signed as u128 } else { bits as u128 };
                })*
                out_of_bounds()
            }
        }
    };
}

by_size!(1 u8 i8, 2 u16 i16, 4 u32 i32, 8 u64 i64, 16 u128 i128,);

impl<T: Primitive> Scalar<T> {
    #[folded]
    pub const fn try_set(self, bytes: &mut [u8], at: &Lens, value: T) -> Result<(), Error> {
        bits::try_write(at, bytes, Self::to_raw(value), T::SIGNED)
    }
}

impl<T: Primitive> Store for Scalar<T> {
    const IT: Self = Self(PhantomData);
    type Raw = T;
    type Bytes = T::Bytes;
    const LEAF: Leaf = Leaf { size: size_of::<T>(), number: true, signed: T::SIGNED };

    by_value!();

    #[folded]
    fn copy(bytes: &[u8], at: &Lens) -> T {
        Self::IT.get(bytes, at)
    }

    #[folded]
    fn check(raw: &T, at: &Lens) -> Result<(), Error> {
        let value = Self::to_raw(*raw) as i128;
        if width::fits(value, at.width(), T::SIGNED) {
            Ok(())
        } else {
            Err(misfit(at.label, value, at.width(), T::SIGNED))
        }
    }

    #[folded]
    fn write(bytes: &mut [u8], at: &Lens, raw: &T) {
        at.write(bytes, Self::to_raw(*raw));
    }

    #[folded]
    fn put(bytes: &mut [u8], at: &Lens, raw: &T) -> Result<(), Error> {
        Self::IT.try_set(bytes, at, *raw)
    }
}

// `Eq` leaves out the floats.
impl<T: Primitive + Eq> Integer for Scalar<T> {
    #[folded]
    fn integer(raw: T) -> (i128, bool) {
        let number = Self::to_raw(raw) as i128;
        (number, number < 0 && !T::SIGNED)
    }
}

/// Stores a `bool`: any bits but zeros are true.
pub struct Flag;

impl Flag {
    #[folded]
    pub const fn get(self, bytes: &[u8], at: &Lens) -> bool {
        bits::get(at, bytes) != 0
    }

    #[folded]
    pub const fn try_set(self, bytes: &mut [u8], at: &Lens, value: bool) -> Result<(), Error> {
        bits::try_set(at, bytes, value as u128)
    }
}

impl Store for Flag {
    const IT: Self = Self;
    type Raw = bool;
    type Bytes = [u8; 1];
    const LEAF: Leaf = Scalar::<u8>::LEAF;

    by_value!();

    #[folded]
    fn copy(bytes: &[u8], at: &Lens) -> bool {
        Self.get(bytes, at)
    }

    #[folded]
    fn write(bytes: &mut [u8], at: &Lens, raw: &bool) {
        at.write(bytes, u128::from(*raw));
    }
}

lends_slot!([T: Primitive] Scalar<T>);
lends_slot!([] Flag);

impl Integer for Flag {
    const IS_FLAG: bool = true;

    #[folded]
    fn integer(raw: bool) -> (i128, bool) {
        (i128::from(raw), false)
    }
}
