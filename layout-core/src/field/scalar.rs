//! The stores of numbers, words and `bool`.
#![allow(missing_docs, reason = "the const functions are described on `Store`")]

use core::marker::PhantomData;

use super::{Store, Value};
use crate::Slot;
use crate::bits::fixed;
use crate::bits::position::{Locate, Position, Spot};
use crate::cast::{Plain, bytes_of, bytes_of_mut, out_of_bounds, reinterpret};
use crate::error::{Cause, Error, Site};
use crate::layout::constant::Leaf;

/// A type that is stored as an integer of its own size: a number or a word.
pub trait Primitive: Plain + 'static {
    const SIGNED: bool = false;
    /// An array of as many bytes.
    type Bytes: Plain;
}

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

            /// The value of `width` bits. The shifts are done in the value's own size, where they are cheapest.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub(crate) const fn from_raw(raw: u128, width: usize) -> T {
                match Self::SIZE {
                    $($size if T::SIGNED && width < $size * 8 => {
                        let spare = ($size * 8 - width) % ($size * 8);
                        reinterpret(((raw as $signed) << spare) >> spare)
                    }
                    $size => reinterpret(raw as $unsigned),)*
                    _ => out_of_bounds(),
                }
            }

            /// The value's bits, with the sign carried to all 128.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub(crate) const fn to_raw(value: T) -> u128 {
                match Self::SIZE {
                    $($size if T::SIGNED => reinterpret::<T, $signed>(value) as u128,
                    $size => reinterpret::<T, $unsigned>(value) as u128,)*
                    _ => out_of_bounds(),
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            const fn fits(value: T, width: usize) -> bool {
                match Self::SIZE {
                    $($size if width >= $size * 8 => true,
                    $size if T::SIGNED => {
                        let half: $unsigned = 1 << width.saturating_sub(1);
                        reinterpret::<T, $unsigned>(value).wrapping_add(half) >> width == 0
                    }
                    $size => reinterpret::<T, $unsigned>(value) >> width == 0,)*
                    _ => out_of_bounds(),
                }
            }
        }
    };
}

by_size!(1 u8 i8, 2 u16 i16, 4 u32 i32, 8 u64 i64, 16 u128 i128,);

// A field whose type is written as a number calls these directly, which is quicker to type-check.

#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn get_number<P: Position, B: Plain, T: Primitive>(bytes: &B) -> T {
    if T::SIGNED {
        if let Some(extended) = fixed::read_signed::<P>(bytes_of(bytes)) {
            return Scalar::from_raw(extended, 128);
        }
    }
    Scalar::from_raw(fixed::read::<P>(bytes_of(bytes)), P::WIDTH)
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub const fn set_number<P: Position, B: Plain, T: Primitive>(bytes: &mut B, value: T) {
    if const { P::WIDTH < size_of::<T>() * 8 } && !Scalar::fits(value, P::WIDTH) {
        refuse::<P>();
    }
    fixed::write::<P>(bytes_of_mut(bytes), Scalar::to_raw(value));
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn try_set_number<P: Position, B: Plain, T: Primitive>(bytes: &mut B, value: T) -> Result<(), Error> {
    if !Scalar::fits(value, P::WIDTH) {
        return Err(misfit(P::SITE, Scalar::to_raw(value) as i128, P::WIDTH, T::SIGNED));
    }
    fixed::write::<P>(bytes_of_mut(bytes), Scalar::to_raw(value));
    Ok(())
}

/// A step of `encode`, which keeps the first error. A `?` for each field would take longer to compile.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn store_number<P: Position, B: Plain, T: Primitive>(bytes: &mut B, value: T, result: &mut Result<(), Error>) {
    if result.is_ok() {
        *result = try_set_number::<P, B, T>(bytes, value);
    }
}

impl<T: Primitive> Scalar<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get<P: Position, B: Plain>(self, bytes: &B) -> T {
        get_number::<P, B, T>(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get_mut<P: Position, V: Value, B: Plain>(self, bytes: &mut B) -> Slot<'_, V> {
        Slot::new(bytes_of_mut(bytes), Spot::of::<P>())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub const fn set<P: Position, B: Plain>(self, bytes: &mut B, value: T) {
        set_number::<P, B, T>(bytes, value);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn try_set<P: Position, B: Plain>(self, bytes: &mut B, value: T) -> Result<(), Error> {
        try_set_number::<P, B, T>(bytes, value)
    }
}

/// The panic of a setter. A const function cannot format the value, so the derive wrote the message.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
pub(super) const fn refuse<P: Position>() -> ! {
    let message = const { P::FIELD.refusal };
    panic!("{}", message)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn misfit(site: &'static Site, value: i128, width: usize, signed: bool) -> Error {
    Error::wide(site, if signed { Cause::Signed } else { Cause::Unsigned }, value, width)
}

impl<T: Primitive> Store for Scalar<T> {
    const IT: Self = Self(PhantomData);
    type Raw = T;
    type Get<'a> = T;
    type Mut<'a, V: Value<Store = Self>> = Slot<'a, V>;
    type Bytes = T::Bytes;
    const LEAF: Leaf = Leaf { size: size_of::<T>(), number: true, signed: T::SIGNED };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(bytes: &[u8], at: impl Locate) -> T {
        Self::from_raw(at.read(bytes), at.width())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(bytes: &[u8], at: impl Locate) -> T {
        Self::read(bytes, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn borrow<V: Value<Store = Self>>(bytes: &mut [u8], spot: Spot) -> Slot<'_, V> {
        Slot::new(bytes, spot)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(raw: &T, at: impl Locate) -> Result<(), Error> {
        if Self::fits(*raw, at.width()) {
            return Ok(());
        }
        Err(misfit(at.spot().site, Self::to_raw(*raw) as i128, at.width(), T::SIGNED))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(bytes: &mut [u8], at: impl Locate, raw: &T) {
        at.write(bytes, Self::to_raw(*raw));
    }
}

// `Eq` leaves out the floats.
impl<T: Primitive + Eq> Integer for Scalar<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(raw: T) -> (i128, bool) {
        let number = Self::to_raw(raw) as i128;
        (number, number < 0 && !T::SIGNED)
    }
}

/// Stores a `bool`: any bits but zeros are true.
pub struct Flag;

impl Flag {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get<P: Position, B: Plain>(self, bytes: &B) -> bool {
        fixed::read::<P>(bytes_of(bytes)) as u8 != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get_mut<P: Position, V: Value, B: Plain>(self, bytes: &mut B) -> Slot<'_, V> {
        Slot::new(bytes_of_mut(bytes), Spot::of::<P>())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn set<P: Position, B: Plain>(self, bytes: &mut B, value: bool) {
        fixed::write::<P>(bytes_of_mut(bytes), value as u128);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn try_set<P: Position, B: Plain>(self, bytes: &mut B, value: bool) -> Result<(), Error> {
        self.set::<P, B>(bytes, value);
        Ok(())
    }
}

impl Store for Flag {
    const IT: Self = Self;
    type Raw = bool;
    type Get<'a> = bool;
    type Mut<'a, V: Value<Store = Self>> = Slot<'a, V>;
    type Bytes = [u8; 1];
    const LEAF: Leaf = Scalar::<u8>::LEAF;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(bytes: &[u8], at: impl Locate) -> bool {
        at.read(bytes) as u8 != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(bytes: &[u8], at: impl Locate) -> bool {
        Self::read(bytes, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn borrow<V: Value<Store = Self>>(bytes: &mut [u8], spot: Spot) -> Slot<'_, V> {
        Slot::new(bytes, spot)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(_: &bool, _: impl Locate) -> Result<(), Error> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(bytes: &mut [u8], at: impl Locate, raw: &bool) {
        at.write(bytes, u128::from(*raw));
    }
}

impl Integer for Flag {
    const IS_FLAG: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(raw: bool) -> (i128, bool) {
        (i128::from(raw), false)
    }
}
