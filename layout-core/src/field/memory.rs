//! The stores of values that are bytes already: views, byte arrays, text and addresses.
#![allow(missing_docs, reason = "the const functions are described on `Store`")]

use core::marker::PhantomData;

use super::{Integer, Lend, Store, Value, constant};
use crate::Slot;
use crate::bits::dynamic;
use crate::bits::position::{Locate, Position, Spot};
use crate::cast::{Plain, bytes_of, bytes_of_mut, one, one_mut, zeroed};
use crate::error::Error;
use crate::layout::constant::Leaf;

/// Lends a `T` where it lies. `T` is one `Element`, or an array of them.
pub struct Cast<T, Element = T>(PhantomData<(T, Element)>);

impl<T: Plain, Element> Cast<T, Element> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get<P: Position, B: Plain>(self, bytes: &B) -> &T {
        one(bytes_of(bytes), const { P::PLACE.bit / 8 })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get_mut<P: Position, V, B: Plain>(self, bytes: &mut B) -> &mut T {
        one_mut(bytes_of_mut(bytes), const { P::PLACE.bit / 8 })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get_array<P: Position, B: Plain>(self, bytes: &B) -> &T {
        self.get::<P, B>(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get_array_mut<P: Position, B: Plain>(self, bytes: &mut B) -> &mut T {
        self.get_mut::<P, T, B>(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn set<P: Position, B: Plain>(self, bytes: &mut B, value: T) {
        *self.get_mut::<P, T, B>(bytes) = value;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn try_set<P: Position, B: Plain>(self, bytes: &mut B, value: T) -> Result<(), Error> {
        self.set::<P, B>(bytes, value);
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(bytes: &[u8], at: impl Locate) -> &T {
        one(bytes, at.spot().place.bit / 8)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(bytes: &[u8], at: impl Locate) -> T {
        *Self::read(bytes, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn borrow<V: Value<Store = Self>>(bytes: &mut [u8], spot: Spot) -> &mut T {
        one_mut(bytes, spot.place.bit / 8)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(_: &T, _: impl Locate) -> Result<(), Error> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(bytes: &mut [u8], at: impl Locate, raw: &T) {
        *one_mut(bytes, at.spot().place.bit / 8) = *raw;
    }
}

impl<T: Plain + 'static, Element: 'static> Lend for Cast<T, Element> {
    type Ref<'a, P: Position> = &'a T;
    type Mut<'a, P: Position> = &'a mut T;
}

/// A few bytes count as the number that they spell, first byte highest, so that they can be compared.
impl<const N: usize, Element: 'static> Integer for Cast<[u8; N], Element> {
    // An IP address is one element, and always in network order.
    const IS_BYTES: bool = size_of::<Element>() == 1;

    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get<P: Position, B: Plain>(self, bytes: &B) -> S::Raw {
        let (bytes, mut value, mut index) = (bytes_of(bytes), zeroed::<S::Raw>(), 0);
        if !S::LEAF.number {
            *one_mut::<S::Bytes>(bytes_of_mut(&mut value), 0) = *one(bytes, const { P::PLACE.bit / 8 });
            return value;
        }
        while index < S::LEAVES {
            let raw = dynamic::read_quickly(bytes, P::PLACE.leaf(index, S::STEP), 0);
            dynamic::write_quickly(bytes_of_mut(&mut value), S::LEAF.place(index), 0, raw);
            index += 1;
        }
        value
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get_mut<P: Position, V: Value, B: Plain>(self, bytes: &mut B) -> Slot<'_, V> {
        Slot::new(bytes_of_mut(bytes), Spot::of::<P>())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn set<P: Position, B: Plain>(self, bytes: &mut B, value: S::Raw) {
        if S::LEAF.number {
            constant::<S>(&value).store(bytes_of_mut(bytes), P::PLACE, S::STEP, 0);
        } else {
            *one_mut::<S::Bytes>(bytes_of_mut(bytes), const { P::PLACE.bit / 8 }) = *one(bytes_of(&value), 0);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn try_set<P: Position, B: Plain>(self, bytes: &mut B, value: S::Raw) -> Result<(), Error> {
        self.set::<P, B>(bytes, value);
        Ok(())
    }
}

impl<S: Store> Store for Whole<S> {
    const IT: Self = Self(PhantomData);
    type Raw = S::Raw;
    type Get<'a> = S::Raw;
    type Mut<'a, V: Value<Store = Self>> = Slot<'a, V>;
    type Bytes = S::Bytes;
    const LEAF: Leaf = S::LEAF;
    const LEAVES: usize = S::LEAVES;
    const STEP: usize = S::STEP;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(bytes: &[u8], at: impl Locate) -> S::Raw {
        S::copy(bytes, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(bytes: &[u8], at: impl Locate) -> S::Raw {
        S::copy(bytes, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn borrow<V: Value<Store = Self>>(bytes: &mut [u8], spot: Spot) -> Slot<'_, V> {
        Slot::new(bytes, spot)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(raw: &S::Raw, at: impl Locate) -> Result<(), Error> {
        S::check(raw, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(bytes: &mut [u8], at: impl Locate, raw: &S::Raw) {
        S::write(bytes, at, raw);
    }
}

impl<S: Integer> Integer for Whole<S> {
    const IS_BYTES: bool = S::IS_BYTES;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(raw: S::Raw) -> (i128, bool) {
        S::integer(raw)
    }
}
