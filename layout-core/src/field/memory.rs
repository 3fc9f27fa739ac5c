//! The stores of values that are bytes already: views, byte arrays, text and addresses.
#![allow(missing_docs, reason = "the const functions are described on `Store`")]

use core::marker::PhantomData;

use super::slot::{by_value, lends_slot};
use super::{Integer, Lend, Store, Value, constant};
use crate::bits::{Declared, Lens};
use crate::cast::{Plain, bytes_of, bytes_of_mut, one, one_mut, zeroed};
use crate::error::Error;
use crate::layout::constant::Leaf;

/// Lends a `T` where it lies. `T` is one `Element`, or an array of them.
pub struct Cast<T, Element = T>(PhantomData<(T, Element)>);

impl<T: Plain, Element> Cast<T, Element> {
    #[folded]
    pub const fn get<'a>(self, bytes: &'a [u8], at: &Lens) -> &'a T {
        one(bytes, at.offset())
    }

    #[folded]
    pub const fn get_mut<'a, V>(self, bytes: &'a mut [u8], at: &Lens) -> &'a mut T {
        one_mut(bytes, at.offset())
    }

    #[folded]
    pub const fn get_array<F: Declared>(self, bytes: &[u8]) -> &T {
        self.get(bytes, F::LENS)
    }

    #[folded]
    pub const fn get_array_mut<F: Declared>(self, bytes: &mut [u8]) -> &mut T {
        self.get_mut::<T>(bytes, F::LENS)
    }

    #[folded]
    pub const fn try_set(self, bytes: &mut [u8], at: &Lens, value: T) -> Result<(), Error> {
        *one_mut(bytes, at.offset()) = value;
        Ok(())
    }
}

impl<T: Plain + 'static, Element: 'static> Store for Cast<T, Element> {
    const IT: Self = Self(PhantomData);
    type Raw = T;
    type Get<'a> = &'a T;
    type Mut<'a, V: Value<Store = Self>> = &'a mut T;
    type Bytes = T;
    const LEAF: Leaf = Leaf { size: size_of::<Element>(), number: false, signed: false };
    const LEAVES: usize = if size_of::<Element>() == 0 { 1 } else { size_of::<T>() / size_of::<Element>() };

    #[folded]
    fn read<'a>(bytes: &'a [u8], at: &Lens) -> &'a T {
        one(bytes, at.offset())
    }

    #[folded]
    fn copy(bytes: &[u8], at: &Lens) -> T {
        *Self::read(bytes, at)
    }

    #[folded]
    fn borrow<'a, V: Value<Store = Self>>(bytes: &'a mut [u8], at: &Lens) -> &'a mut T {
        one_mut(bytes, at.offset())
    }

    #[folded]
    fn write(bytes: &mut [u8], at: &Lens, raw: &T) {
        *one_mut(bytes, at.offset()) = *raw;
    }
}

impl<T: Plain + 'static, Element: 'static> Lend for Cast<T, Element> {
    type Ref<'a, P: Declared> = &'a T;
    type Mut<'a, P: Declared> = &'a mut T;
}

/// A few bytes count as the number that they spell, first byte highest, so that they can be compared.
impl<const N: usize, Element: 'static> Integer for Cast<[u8; N], Element> {
    // An IP address is one element, and always in network order.
    const IS_BYTES: bool = size_of::<Element>() == 1;

    #[folded]
    fn integer(raw: [u8; N]) -> (i128, bool) {
        const { assert!(N <= 16, "an array of more than 16 bytes is no number; compare it in a function") };
        let mut wide = [0; 16];
        *one_mut(&mut wide, 16 - N) = raw;
        let number = i128::from_be_bytes(wide);
        (number, number < 0)
    }
}

/// Reads by value what `S` would lend. `S` is a [`Cast`], or the store of an array of numbers.
pub struct Whole<S>(PhantomData<S>);

impl<S: Store<Raw: Plain>> Whole<S> {
    #[folded]
    pub const fn get(self, bytes: &[u8], at: &Lens) -> S::Raw {
        let (mut value, mut index) = (zeroed::<S::Raw>(), 0);
        if !S::LEAF.number {
            *one_mut::<S::Bytes>(bytes_of_mut(&mut value), 0) = *one(bytes, at.offset());
            return value;
        }
        while index < S::LEAVES {
            let raw = at.leaf(index, S::STEP).read(bytes, false);
            Lens::unnamed(S::LEAF.row()).element(index, 1).write(bytes_of_mut(&mut value), raw);
            index += 1;
        }
        value
    }

    #[folded]
    pub const fn try_set(self, bytes: &mut [u8], at: &Lens, value: S::Raw) -> Result<(), Error> {
        if S::LEAF.number {
            constant::<S>(&value).store(bytes, at, S::STEP);
        } else {
            *one_mut::<S::Bytes>(bytes, at.offset()) = *one(bytes_of(&value), 0);
        }
        Ok(())
    }
}

lends_slot!([S] Whole<S>);

impl<S: Store> Store for Whole<S> {
    const IT: Self = Self(PhantomData);
    type Raw = S::Raw;
    type Bytes = S::Bytes;
    const LEAF: Leaf = S::LEAF;
    const LEAVES: usize = S::LEAVES;
    const STEP: usize = S::STEP;

    by_value!();

    #[folded]
    fn copy(bytes: &[u8], at: &Lens) -> S::Raw {
        S::copy(bytes, at)
    }

    #[folded]
    fn check(raw: &S::Raw, at: &Lens) -> Result<(), Error> {
        S::check(raw, at)
    }

    #[folded]
    fn write(bytes: &mut [u8], at: &Lens, raw: &S::Raw) {
        S::write(bytes, at, raw);
    }
}

impl<S: Integer> Integer for Whole<S> {
    const IS_BYTES: bool = S::IS_BYTES;

    #[folded]
    fn integer(raw: S::Raw) -> (i128, bool) {
        S::integer(raw)
    }
}
