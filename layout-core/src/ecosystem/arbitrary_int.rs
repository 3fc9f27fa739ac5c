//! `u4`, `i12` and their kin as field types. Each is as wide as its name says.
#![allow(missing_docs, reason = "the const functions are described on `Value`")]

use core::marker::PhantomData;

use arbitrary_int::{Int, UInt};

use crate::bits::Lens;
use crate::field::builtin::{Builtin, converted, own_value};
use crate::field::{Decode, Field, Raw, Scalar, Simple, Store, Value, put};
use crate::layout::Type;
use crate::{ByteOrder, Error};

macro_rules! narrow {
    ($name:ident $signed:literal: $($int:ident)*) => {$(
        impl<const BITS: usize> Builtin<$name<$int, BITS>> {
            /// Changes no value that gets here. It shows the optimiser that no check can fail.
            #[folded]
            const fn in_range(number: $int) -> $int {
                let spare = const { $int::BITS - BITS as u32 };
                number << spare >> spare
            }
        }

        converted!(
            [const BITS: usize] $name<$int, BITS>,
            Scalar<$int>,
            Simple,
            |raw| $name::<$int, BITS>::new(Self::in_range(raw)),
            |value| Self::in_range(value.value())
        );
        own_value!([const BITS: usize] $name<$int, BITS>, {
            assert!(0 < BITS && BITS <= $int::BITS as usize, "this width does not fit its integer");
            Type::Int { bits: BITS as u32, signed: $signed }
        });
    )*};
}

narrow!(UInt false: u8 u16 u32 u64 u128);
narrow!(Int true: i8 i16 i32 i64 i128);
