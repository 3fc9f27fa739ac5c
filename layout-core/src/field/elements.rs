//! Arrays as fields.
#![allow(missing_docs, reason = "the const functions are described on `Store`")]

use core::array;
use core::marker::PhantomData;

use super::Filling;
use super::{Class, Decode, Field, Lend, Raw, Same, Store, Value, constant};
use crate::bits::{Declared, Lens, misfit};
use crate::layout::Type;
use crate::layout::constant::Leaf;
use crate::placement::Shape;
use crate::{ArrayMut, ArrayRef, ByteOrder, Error};

/// Stores `N` values one by one, and lends them as an [`ArrayRef`].
pub struct Elements<V, const N: usize>(PhantomData<V>);

impl<V: Value, const N: usize> Elements<V, N> {
    #[folded]
    pub const fn get<'a>(self, bytes: &'a [u8], at: &Lens) -> ArrayRef<'a, V, N> {
        ArrayRef::new(bytes, *at)
    }

    #[folded]
    pub const fn get_mut<'a, Whole>(self, bytes: &'a mut [u8], at: &Lens) -> ArrayMut<'a, V, N> {
        ArrayMut::new(bytes, *at)
    }

    #[folded]
    pub const fn get_array<F: Declared>(self, bytes: &[u8]) -> ArrayRef<'_, V, N, F> {
        ArrayRef::new(bytes, F::IT)
    }

    #[folded]
    pub const fn get_array_mut<F: Declared>(self, bytes: &mut [u8]) -> ArrayMut<'_, V, N, F> {
        ArrayMut::new(bytes, F::IT)
    }

    #[folded]
    pub const fn try_set(self, bytes: &mut [u8], at: &Lens, values: [Raw<V>; N]) -> Result<(), Error> {
        let values = constant::<Self>(&values);
        if let Some(value) = values.first_misfit(at.width(), Self::LEAF.signed) {
            return Err(misfit(at.label, value, at.width(), Self::LEAF.signed));
        }
        values.store(bytes, at, Self::STEP);
        Ok(())
    }
}

impl<V: Value, const N: usize> Lend for Elements<V, N> {
    type Ref<'a, P: Declared> = ArrayRef<'a, V, N, P>;
    type Mut<'a, P: Declared> = ArrayMut<'a, V, N, P>;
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

    #[folded]
    fn read<'a>(bytes: &'a [u8], at: &Lens) -> ArrayRef<'a, V, N> {
        ArrayRef::new(bytes, *at)
    }

    #[folded]
    fn copy(bytes: &[u8], at: &Lens) -> Self::Raw {
        array::from_fn(|index| V::Store::copy(bytes, &at.element(index, V::Store::STEP)))
    }

    #[folded]
    fn borrow<'a, Whole: Value<Store = Self>>(bytes: &'a mut [u8], at: &Lens) -> ArrayMut<'a, V, N> {
        ArrayMut::new(bytes, *at)
    }

    #[folded]
    fn check(raw: &Self::Raw, at: &Lens) -> Result<(), Error> {
        raw.iter().try_for_each(|raw| V::Store::check(raw, at))
    }

    #[folded]
    fn write(bytes: &mut [u8], at: &Lens, raw: &Self::Raw) {
        for (index, raw) in raw.iter().enumerate() {
            V::Store::write(bytes, &at.element(index, V::Store::STEP), raw);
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
    type Room = [V::Room; N];
    const CONV: Same = Same;

    #[folded]
    fn wrap(raw: <Self::Store as Store>::Get<'_>) -> Self::Get<'_> {
        raw
    }

    #[folded]
    fn unwrap(&self) -> [Raw<V>; N] {
        array::from_fn(|index| self[index].unwrap())
    }

    #[folded]
    fn copy(bytes: &[u8], at: &Lens) -> Self::Copied {
        array::from_fn(|index| V::copy(bytes, &at.element(index, V::Store::STEP)))
    }
}

impl<T: Field, const N: usize> Field for [T; N] {
    const TYPE: Type = Type::Array { element: &T::TYPE, len: N };
    const SHAPE: &'static Shape = &Shape::of(Self::TYPE).around(T::SHAPE);
    type Value<O: ByteOrder> = [T::Value<O>; N];

    #[folded]
    fn verify<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<(), Error> {
        if const { T::SHAPE.facts.checked } {
            // Elements of no size are all alike, and there may be any number of them.
            for index in 0..const { if N != 0 && T::SHAPE.size() == 0 { 1 } else { N } } {
                let element = at.element(index, const { T::TYPE.step() });
                T::verify::<O>(bytes, &element)
                    .map_err(|error| error.in_element(element.offset().wrapping_sub(at.offset())))?;
            }
        }
        Ok(())
    }
}

impl<T: Decode, const N: usize> Decode for [T; N] {
    #[folded]
    fn load<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<Self, Error> {
        T::load_array::<O, N>(bytes, at, const { T::TYPE.step() })
    }

    #[folded]
    fn store<O: ByteOrder, F: Filling>(&self, bytes: &mut [u8], at: &Lens) -> Result<(), Error> {
        for (index, item) in self.iter().enumerate() {
            item.store::<O, F>(bytes, &at.element(index, const { T::TYPE.step() }))?;
        }
        Ok(())
    }
}
