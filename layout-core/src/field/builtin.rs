//! The field types that need no derive.
#![allow(missing_docs, reason = "the const functions are described on `Value`")]

use core::marker::{PhantomData, PhantomPinned};
use core::mem::ManuallyDrop;
use core::net::{Ipv4Addr, Ipv6Addr};
use core::ptr::NonNull;

use super::class::Numeric;
use super::{Cast, Decode, Direct, Field, Flag, Opaque, Raw, Scalar, Simple, Store, Value, Whole, put};
use crate::bits::Lens;
use crate::cast::Primitive;
use crate::layout::Type;
use crate::placement::Shape;
use crate::{Address, ByteOrder, Endian, Error, FixedStr};

/// `Field` and `Decode` for a type that is its own value, and is read without fail.
macro_rules! own_value {
    ([$($generics:tt)*] $ty:ty, $description:expr) => {
        own_value!([$($generics)*] $ty as Self, $description);
    };
    ($(#[$attribute:meta])* [$($generics:tt)*] $ty:ty as $own:ty, $description:expr) => {
        $(#[$attribute])*
        impl<$($generics)*> Field for $ty {
            const TYPE: Type = $description;
            type Value<O: ByteOrder> = $own;
        }

        $(#[$attribute])*
        impl<$($generics)*> Decode for $ty {
            #[folded]
            fn load<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<Self, Error> {
                Ok(<Self as Value>::copy(bytes, at))
            }

            #[folded]
            fn store<O: ByteOrder, F: $crate::field::Filling>(&self, bytes: &mut [u8], at: &Lens) -> Result<(), Error> {
                put(bytes, at, self)
            }

            #[folded]
            fn load_array<O: ByteOrder, const LEN: usize>(bytes: &[u8], at: &Lens, _: usize) -> Result<[Self; LEN], Error> {
                Ok(<[Self; LEN] as Value>::copy(bytes, at))
            }
        }
    };
}

macro_rules! direct {
    ([$($generics:tt)*] $ty:ty, $store:ty, $class:ty, $description:expr) => {
        impl<$($generics)*> Direct for $ty {
            type Store = $store;
            type Class = $class;
        }
        own_value!([$($generics)*] $ty, $description);
    };
}

impl Primitive for f32 {
    type Bytes = [u8; 4];
}

impl Primitive for f64 {
    type Bytes = [u8; 8];
}

direct!([] f32, Scalar<f32>, Numeric, Type::Float { bits: 32 });
direct!([] f64, Scalar<f64>, Numeric, Type::Float { bits: 64 });
direct!([] bool, Flag, Simple, Type::Bool);
direct!([](), Whole<Cast<()>>, Simple, Type::Unit);
direct!([const N: usize] FixedStr<N>, Whole<Cast<Self>>, Simple, Type::Str { len: N });

/// The conversion of a type of `core`, zerocopy or arbitrary-int.
pub struct Builtin<T>(pub(crate) PhantomData<T>);

/// `Value` for a type that is converted to and from what is stored.
macro_rules! converted {
    ([$($generics:tt)*] $ty:ty, $store:ty, $class:ty, |$raw:ident| $wrap:expr, |$value:ident| $unwrap:expr) => {
        impl<$($generics)*> Builtin<$ty> {
            #[folded]
            pub const fn wrap(self, $raw: <$store as Store>::Raw) -> $ty {
                $wrap
            }

            #[folded]
            pub const fn unwrap(self, $value: &$ty) -> <$store as Store>::Raw {
                $unwrap
            }
        }

        impl<$($generics)*> Value for $ty {
            type Store = $store;
            type Conv = Builtin<Self>;
            type Class = $class;
            type Get<'a> = Self;
            type Set = Self;
            type Copied = Self;
            type Room = <$store as Store>::Bytes;
            const CONV: Builtin<Self> = Builtin(PhantomData);

            #[folded]
            fn wrap(raw: <Self::Store as Store>::Get<'_>) -> Self::Get<'_> {
                Self::CONV.wrap(raw)
            }

            #[folded]
            fn unwrap(&self) -> Raw<Self> {
                Self::CONV.unwrap(self)
            }

            #[folded]
            fn copy(bytes: &[u8], at: &Lens) -> Self {
                Self::CONV.wrap(<$store>::copy(bytes, at))
            }
        }
    };
}

#[cfg(feature = "arbitrary-int")]
pub(crate) use converted;
pub(crate) use own_value;

converted!([] Ipv4Addr, Whole<Cast<[u8; 4]>>, Simple, |raw| Ipv4Addr::from_bits(u32::from_be_bytes(raw)), |ip| ip.octets());
converted!([] Ipv6Addr, Whole<Cast<[u8; 16]>>, Simple, |raw| Ipv6Addr::from_bits(u128::from_be_bytes(raw)), |ip| ip.octets());
converted!([T: 'static] Address<T>, Scalar<usize>, Opaque, |raw| Address::new(raw), |address| address.get());
own_value!([] Ipv4Addr, Type::Ipv4);
own_value!([] Ipv6Addr, Type::Ipv6);
own_value!([T: 'static] Address<T>, Type::Pointer);

macro_rules! ordered {
    ($($name:ident $native:ident)*) => {$(
        converted!([E: ByteOrder] zerocopy::$name<E>, Scalar<$native>, Simple, |raw| zerocopy::$name::new(raw), |value| value.get());
        own_value!(
            [E: ByteOrder] zerocopy::$name<E>,
            Type::Ordered { ty: &<$native as Field>::TYPE, endian: Endian::of::<E>(), unaligned: true }
        );
    )*};
}

ordered!(U16 u16 U32 u32 U64 u64 U128 u128 Usize usize I16 i16 I32 i32 I64 i64 I128 i128 Isize isize F32 f32 F64 f64);

/// A type whose accessors use another: `$from` and `$to` convert the owned forms.
macro_rules! stands_for {
    ([$($generics:tt)*] $ty:ty, $value:ty $(, $from:expr, $to:expr)?) => {
        impl<$($generics)*> Field for $ty {
            const TYPE: Type = <$value as Field>::TYPE;
            type Value<O: ByteOrder> = $value;
        }
        stands_for!(@decode [$($generics)*] $ty, $value $(, $from, $to)?);
    };
    (@decode [$($generics:tt)*] $ty:ty, $value:ty) => {};
    (@decode [$($generics:tt)*] $ty:ty, $value:ty, $from:expr, $to:expr) => {
        impl<$($generics)*> Decode for $ty {
            #[folded]
            fn load<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<Self, Error> {
                <$value>::load::<O>(bytes, at).map($from)
            }

            #[folded]
            fn store<O: ByteOrder, F: $crate::field::Filling>(&self, bytes: &mut [u8], at: &Lens) -> Result<(), Error> {
                let convert: fn(Self) -> $value = $to;
                convert(*self).store::<O, F>(bytes, at)
            }
        }
    };
}

stands_for!([T: 'static] *const T, Address<T>, Address::as_ptr, Address::from);
stands_for!([T: 'static] *mut T, Address<T>, Address::as_mut_ptr, Address::from);
stands_for!([T: 'static] NonNull<T>, Address<T>);
stands_for!(
    [T: 'static] Option<NonNull<T>>,
    Address<T>,
    |address| NonNull::new(address.as_mut_ptr()),
    |pointer| pointer.map_or(Address::NULL, Address::from)
);
stands_for!([T: ?Sized] PhantomData<T>, (), |()| PhantomData, |_| ());
stands_for!([] PhantomPinned, (), |()| PhantomPinned, |_| ());

/// What the derive puts in the place of a function pointer, whose types are too many to list.
pub struct Function;
stands_for!([] Function, Address<()>);

/// The usual forms of function pointer, for those that the derive cannot see behind a type alias.
macro_rules! functions {
    () => {};
    ($result:ident $($argument:ident)*) => {
        stands_for!([$result $(, $argument)*] extern "C" fn($($argument),*) -> $result, Address<()>);
        stands_for!([$result $(, $argument)*] Option<extern "C" fn($($argument),*) -> $result>, Address<()>);
        stands_for!([$result $(, $argument)*] unsafe extern "C" fn($($argument),*) -> $result, Address<()>);
        stands_for!([$result $(, $argument)*] Option<unsafe extern "C" fn($($argument),*) -> $result>, Address<()>);
        functions!($($argument)*);
    };
}

functions!(A B C D E F G H I J);

/// A wrapper that has the layout of what it wraps, and is read as that.
macro_rules! transparent {
    ($($wrapper:ty),*) => {$(
        impl<T: Field> Field for $wrapper {
            const TYPE: Type = T::TYPE;
            const SHAPE: &'static Shape = T::SHAPE;
            type Value<O: ByteOrder> = T::Value<O>;

            #[folded]
            fn verify<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<(), Error> {
                T::verify::<O>(bytes, at)
            }
        }
    )*};
}

transparent!(ManuallyDrop<T>, core::mem::MaybeUninit<T>, core::cell::UnsafeCell<T>, core::cell::Cell<T>);

impl<T: Decode> Decode for ManuallyDrop<T> {
    #[folded]
    fn load<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<Self, Error> {
        T::load::<O>(bytes, at).map(Self::new)
    }

    #[folded]
    fn store<O: ByteOrder, F: super::Filling>(&self, bytes: &mut [u8], at: &Lens) -> Result<(), Error> {
        T::store::<O, F>(self, bytes, at)
    }
}
