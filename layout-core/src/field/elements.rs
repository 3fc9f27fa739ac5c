//! Arrays as fields.
#![allow(missing_docs, reason = "the const functions are described on `Store`")]

use core::array;
use core::marker::PhantomData;

use super::scalar::{misfit, refuse};
use super::{Class, Decode, Field, Raw, Same, Store, Value, constant};
use crate::bits::position::{Locate, Position, Rebased, Spot};
use crate::cast::{Plain, bytes_of, bytes_of_mut, many, many_mut};
use crate::layout::Type;
use crate::layout::constant::Leaf;
use crate::place::Shape;
use crate::{ArrayMut, ArrayRef, ByteOrder, Error};

/// Stores `N` values one by one, and lends them as an [`ArrayRef`].
pub struct Elements<V, const N: usize>(PhantomData<V>);

impl<V: Value, const N: usize> Elements<V, N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get<P: Position, B: Plain>(self, bytes: &B) -> ArrayRef<'_, V, N> {
        ArrayRef::new(bytes_of(bytes), Spot::of::<P>())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get_mut<P: Position, Whole, B: Plain>(self, bytes: &mut B) -> ArrayMut<'_, V, N> {
        ArrayMut::new(bytes_of_mut(bytes), Spot::of::<P>())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get_array<P: Position, B: Plain>(self, bytes: &B) -> ArrayRef<'_, V, N, Rebased<P>> {
        let start = Rebased::<P>::START;
        ArrayRef::new(many(bytes_of(bytes), start, size_of::<B>() - start), Rebased::HERE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get_array_mut<P: Position, B: Plain>(self, bytes: &mut B) -> ArrayMut<'_, V, N, Rebased<P>> {
        let start = Rebased::<P>::START;
        ArrayMut::new(many_mut(bytes_of_mut(bytes), start, size_of::<B>() - start), Rebased::HERE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub const fn set<P: Position, B: Plain>(self, bytes: &mut B, values: [Raw<V>; N]) {
        if self.try_set::<P, B>(bytes, values).is_err() {
            refuse::<P>();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn try_set<P: Position, B: Plain>(self, bytes: &mut B, values: [Raw<V>; N]) -> Result<(), Error> {
        let (values, Spot { place, site, word }) = (constant::<Self>(&values), Spot::of::<P>());
        if let Some(value) = values.first_misfit(place.width, Self::LEAF.signed) {
            return Err(misfit(site, value, place.width, Self::LEAF.signed));
        }
        values.store(bytes_of_mut(bytes), place, Self::STEP, word);
        Ok(())
    }
}

/// What the accessors of a field that is written as an array return: the position is in the type.
pub trait Lend: Store {
    type Ref<'a, P: Position>;
    type Mut<'a, P: Position>;
}

impl<V: Value, const N: usize> Lend for Elements<V, N> {
    type Ref<'a, P: Position> = ArrayRef<'a, V, N, Rebased<P>>;
    type Mut<'a, P: Position> = ArrayMut<'a, V, N, Rebased<P>>;
}

impl<V: Value, const N: usize> Store for Elements<V, N> {
    const IT: Self = Self(PhantomData);
    type Raw = [Raw<V>; N];
    type Get<'a> = ArrayRef<'a, V, N>;
    type Mut<'a, Whole: Value<Store = Self>> = ArrayMut<'a, V, N>;
    type Bytes = [<V::Store as Store>::Bytes; N];
    const LEAF: Leaf = V::Store::LEAF;
    const LEAVES: usize = V::Store::LEAVES * N;
    const STEP: usize = V::Store::LEAVES;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(bytes: &[u8], at: impl Locate) -> ArrayRef<'_, V, N> {
        ArrayRef::new(bytes, at.spot())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(bytes: &[u8], at: impl Locate) -> Self::Raw {
        array::from_fn(|index| V::Store::copy(bytes, at.spot().element(index, V::Store::STEP)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn borrow<Whole: Value<Store = Self>>(bytes: &mut [u8], spot: Spot) -> ArrayMut<'_, V, N> {
        ArrayMut::new(bytes, spot)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(raw: &Self::Raw, at: impl Locate) -> Result<(), Error> {
        raw.iter().try_for_each(|raw| V::Store::check(raw, at.spot()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(bytes: &mut [u8], at: impl Locate, raw: &Self::Raw) {
        for (index, raw) in raw.iter().enumerate() {
            V::Store::write(bytes, at.spot().element(index, V::Store::STEP), raw);
        }
    }
}

/// Names the store of an array whose elements are not side by side in whole bytes.
pub trait Array {
    type Store: Store;
}

impl<V: Value, const N: usize> Array for [V; N] {
    type Store = Elements<V, N>;
}

impl<V: Value, const N: usize> Value for [V; N] {
    type Store = <V::Class as Class<V>>::ArrayStore<N>;
    type Conv = Same;
    type Class = <V::Class as Class<V>>::ArrayClass<N>;
    type Get<'a> = <Self::Store as Store>::Get<'a>;
    type Set = [Raw<V>; N];
    type Copied = [V::Copied; N];
    const CONV: Same = Same;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wrap(raw: <Self::Store as Store>::Get<'_>) -> Self::Get<'_> {
        raw
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unwrap(&self) -> [Raw<V>; N] {
        array::from_fn(|index| self[index].unwrap())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(bytes: &[u8], at: impl Locate) -> Self::Copied {
        array::from_fn(|index| V::copy(bytes, at.spot().element(index, V::Store::STEP)))
    }
}

impl<T: Field, const N: usize> Field for [T; N] {
    const TYPE: Type = Type::Array { element: &T::TYPE, len: N };
    const SHAPE: &'static Shape = &Shape::of(Self::TYPE).around(T::SHAPE);
    type Value<O: ByteOrder> = [T::Value<O>; N];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn verify<O: ByteOrder>(bytes: &[u8], at: impl Locate) -> Result<(), Error> {
        if const { T::SHAPE.facts.checked } {
            // Elements of no size are all alike, and there may be any number of them.
            for index in 0..const { if N != 0 && T::SHAPE.size() == 0 { 1 } else { N } } {
                T::verify::<O>(bytes, at.spot().element(index, const { T::TYPE.step() }))?;
            }
        }
        Ok(())
    }
}

impl<T: Decode, const N: usize> Decode for [T; N] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load<O: ByteOrder>(bytes: &[u8], at: impl Locate) -> Result<Self, Error> {
        T::load_array::<O, N>(bytes, at.spot(), const { T::TYPE.step() })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store<O: ByteOrder>(&self, bytes: &mut [u8], at: impl Locate) -> Result<(), Error> {
        for (index, item) in self.iter().enumerate() {
            item.store::<O>(bytes, at.spot().element(index, const { T::TYPE.step() }))?;
        }
        Ok(())
    }
}
