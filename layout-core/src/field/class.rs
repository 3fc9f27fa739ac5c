//! How arrays and newtypes of a value behave, chosen by its type without specialisation.

use core::marker::PhantomData;

use super::{Cast, Class, Direct, Elements, Same, Scalar, Value, Whole};
use crate::cast::Plain;

/// `u8`, whose arrays are lent as they are.
pub struct Byte;
/// Another number.
pub struct Numeric;
/// An array of numbers, which a newtype holds by value.
pub struct Numbers;
/// A value that is always read as itself, so that a newtype can hold it.
pub struct Simple;
/// A view, whose arrays are lent as they are. A newtype of it is read as the view.
pub struct Nested;
/// A value that is read as another type, and so is a newtype of it.
pub struct Opaque;
/// A word of more than 64 bits.
pub struct WideWord;

/// The conversion of a newtype that is read as the type inside it, and is therefore never called.
pub struct Unused(PhantomData<()>);

#[allow(missing_docs, reason = "see `Value`")]
impl Unused {
    pub const fn wrap<T>(self, _: u8) -> T {
        crate::cast::out_of_bounds()
    }

    pub const fn unwrap<T>(self, _: &T) -> u8 {
        0
    }
}

macro_rules! held {
    ($store:ty, $conv:ty = $value:expr) => {
        type Newtype<New: Value> = New;
        type InnerStore = $store;
        type InnerConv = $conv;
        const INNER_CONV: $conv = $value;
    };
}

macro_rules! seen_through {
    () => {
        type Newtype<New: Value> = V;
        type InnerStore = Scalar<u8>;
        type InnerConv = Unused;
        const INNER_CONV: Unused = Unused(PhantomData);
    };
}

macro_rules! accessed_as {
    ($chosen:ident) => {
        type Accessed<Number, Bytes> = $chosen;

        #[inline(always)]
        fn accessed<P, Number: From<P>, Bytes: From<P>>(port: P) -> $chosen {
            $chosen::from(port)
        }
    };
}

impl Class<u8> for Byte {
    type ArrayStore<const N: usize> = Cast<[u8; N], u8>;
    type ArrayClass<const N: usize> = Numbers;
    held!(Scalar<u8>, Same = Same);
    accessed_as!(Number);
}

impl<V: Value> Class<V> for Numeric {
    type ArrayStore<const N: usize> = Elements<V, N>;
    type ArrayClass<const N: usize> = Numbers;
    held!(V::Store, Same = Same);
    accessed_as!(Number);
}

impl<V: Value> Class<V> for Numbers {
    type ArrayStore<const N: usize> = Elements<V, N>;
    type ArrayClass<const N: usize> = Numbers;
    held!(Whole<V::Store>, Same = Same);
    accessed_as!(Number);
}

impl<V: Value> Class<V> for Simple {
    type ArrayStore<const N: usize> = Elements<V, N>;
    type ArrayClass<const N: usize> = Opaque;
    held!(V::Store, V::Conv = V::CONV);
    accessed_as!(Number);
}

impl<V: Direct + Plain> Class<V> for Nested {
    type ArrayStore<const N: usize> = Cast<[V; N], V>;
    type ArrayClass<const N: usize> = Opaque;
    seen_through!();
    accessed_as!(Bytes);
}

impl<V: Value> Class<V> for Opaque {
    type ArrayStore<const N: usize> = Elements<V, N>;
    type ArrayClass<const N: usize> = Opaque;
    seen_through!();
    accessed_as!(Number);
}

impl<V: Value> Class<V> for WideWord {
    type ArrayStore<const N: usize> = Elements<V, N>;
    type ArrayClass<const N: usize> = Opaque;
    seen_through!();
    accessed_as!(Bytes);
}
