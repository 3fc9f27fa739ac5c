//! Fields with `raw = ...`: a user's type, stored as another.
#![allow(missing_docs, reason = "only generated code names these")]

use core::marker::PhantomData;

use super::{Decode, Field};
use crate::ByteOrder;
use crate::bits::Lens;
use crate::error::{Cause, Error};
use crate::layout::Type;

/// The type `T`, stored as `R`. `TOTAL` says whether `T: From<R>`.
pub struct Via<T, R, const TOTAL: bool>(PhantomData<(T, R)>);

/// `Probe::<T, R>::TOTAL` is whether `T: From<R>`: an inherent const hides a trait's where it applies.
pub struct Probe<T, R>(PhantomData<(T, R)>);

pub trait Total {
    const TOTAL: bool = false;
}

impl<T, R> Total for Probe<T, R> {}

impl<T: From<R>, R> Probe<T, R> {
    pub const TOTAL: bool = true;
}

impl<T, R: Field, const TOTAL: bool> Field for Via<T, R, TOTAL> {
    const TYPE: Type = R::TYPE;
    type Value<O: ByteOrder> = R::Value<O>;

    #[folded]
    fn verify<O: ByteOrder>(bytes: &[u8], at: &Lens) -> Result<(), Error> {
        R::verify::<O>(bytes, at)
    }
}

/// The accessors of a `raw` field.
pub trait Convert {
    /// `T`, or a `Result` if it can refuse what is stored.
    type Get;
    type Set;

    fn get(bytes: &[u8], at: &Lens) -> Self::Get;
    fn load(bytes: &[u8], at: &Lens) -> Result<Self::Set, Error>;
    fn try_set(bytes: &mut [u8], at: &Lens, value: Self::Set) -> Result<(), Error>;

    #[folded]
    #[track_caller]
    fn set(bytes: &mut [u8], at: &Lens, value: Self::Set) {
        if let Err(error) = Self::try_set(bytes, at, value) {
            panic!("{error}");
        }
    }
}

/// A type that `raw` can name: one that is read as itself.
pub trait Storable: Decode + super::Value<Copied = Self> {}

impl<R: Decode + super::Value<Copied = R>> Storable for R {}

macro_rules! convert {
    ($total:literal, $bound:ident, $get:ty, $convert:ident) => {
        impl<T: $bound<R>, R: Storable + TryFrom<T>> Convert for Via<T, R, $total> {
            type Get = $get;
            type Set = T;

            #[folded]
            fn get(bytes: &[u8], at: &Lens) -> $get {
                T::$convert(R::copy(bytes, at))
            }

            #[folded]
            fn load(bytes: &[u8], at: &Lens) -> Result<T, Error> {
                T::try_from(R::copy(bytes, at)).map_err(|_| Error::plain(at.label, Cause::Refused))
            }

            #[folded]
            fn try_set(bytes: &mut [u8], at: &Lens, value: T) -> Result<(), Error> {
                let raw = R::try_from(value).map_err(|_| Error::plain(at.label, Cause::NotStorable))?;
                super::put(bytes, at, &raw)
            }
        }
    };
}

convert!(true, From, T, from);
convert!(false, TryFrom, Result<T, <T as TryFrom<R>>::Error>, try_from);
