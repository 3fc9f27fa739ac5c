//! `u4`, `i12` and their kin as field types. Each is as wide as its name says.
#![allow(missing_docs, reason = "the const functions are described on `Value`")]

use core::marker::PhantomData;

use arbitrary_int::{Int, UInt};

use crate::bits::position::Locate;
use crate::field::{self, Decode, Field, Scalar, Simple, Store, Value};
use crate::layout::Type;
use crate::{ByteOrder, Error};

/// The conversion of one of them.
pub struct Narrow<T>(PhantomData<T>);

macro_rules! narrow {
    ($name:ident $signed:literal: $($int:ident)*) => {$(
        impl<const BITS: usize> Narrow<$name<$int, BITS>> {
            /// Changes no value that gets here. It shows the optimiser that no check can fail.
            #[cfg_attr(not(debug_assertions), inline(always))]
            const fn in_range(number: $int) -> $int {
                let spare = const { $int::BITS - BITS as u32 };
                number << spare >> spare
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            pub const fn wrap(self, raw: $int) -> $name<$int, BITS> {
                $name::<$int, BITS>::new(Self::in_range(raw))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            pub const fn unwrap(self, value: &$name<$int, BITS>) -> $int {
                Self::in_range(value.value())
            }
        }

        impl<const BITS: usize> Value for $name<$int, BITS> {
            type Store = Scalar<$int>;
            type Conv = Narrow<Self>;
            type Class = Simple;
            type Get<'a> = Self;
            type Set = Self;
            type Copied = Self;
            const CONV: Narrow<Self> = Narrow(PhantomData);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn wrap(raw: <Self::Store as Store>::Get<'_>) -> Self::Get<'_> {
                Self::CONV.wrap(raw)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unwrap(&self) -> $int {
                Self::CONV.unwrap(self)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn copy(bytes: &[u8], at: impl Locate) -> Self {
                field::get::<Self>(bytes, at)
            }
        }

        impl<const BITS: usize> Field for $name<$int, BITS> {
            const TYPE: Type = {
                assert!(0 < BITS && BITS <= $int::BITS as usize, "this width does not fit its integer");
                Type::Int { bits: BITS as u32, signed: $signed }
            };
            type Value<O: ByteOrder> = Self;
        }

        impl<const BITS: usize> Decode for $name<$int, BITS> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn load<O: ByteOrder>(bytes: &[u8], at: impl Locate) -> Result<Self, Error> {
                Ok(Self::copy(bytes, at))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn store<O: ByteOrder>(&self, bytes: &mut [u8], at: impl Locate) -> Result<(), Error> {
                field::put(bytes, at, self)
            }
        }
    )*};
}

narrow!(UInt false: u8 u16 u32 u64 u128);
narrow!(Int true: i8 i16 i32 i64 i128);
