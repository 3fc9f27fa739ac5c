//! A number with a `codec`, as a variable field or an element.

use core::hash::Hasher;
use core::marker::PhantomData;

use super::form::put_terminated;
use super::lists::Elements;
use super::{ByCodec, Form, Terminated, Through};
use crate::bits::Declared;
use crate::cast::{bytes_of, bytes_of_mut, zeroed};
use crate::codec::{self, Codec, MAX_LEN};
use crate::error::{Cause, Error, Label, attempt};
use crate::field::Filling;
use crate::field::Stated;
use crate::field::{Decode, Field};
use crate::layout::{Coding, Encoding, Type};
use crate::placement::Shape;
use crate::variable::Cursor;
use crate::wire::fixed::{Scratch, alone};
use crate::wire::list::elements;
use crate::wire::{Bound, Context, Given, ListMarks, Parsed, Printer, Wire, Writer};
use crate::{ByteOrder, List, NativeEndian};

/// A `T` in the encoding `C`: the element of a [`ListRef`](crate::ListRef) whose field has a `codec`.
pub struct Coded<T, C>(PhantomData<(T, C)>);

impl<T: Field, C> Through<ByCodec<C>> for T {
    type Reader = Coded<T, C>;
}

impl<T: 'static, C: 'static> Through<ByCodec<C>> for List<'_, T> {
    type Reader = List<'static, Coded<T, C>>;
}

/// Describes the codec `C`, which the attribute writes as `name`.
#[must_use]
pub const fn coding<T: Decode, C: Codec<T>>(name: &'static str) -> Coding {
    Coding {
        encoding: if let Some(encoding) = C::ENCODING { encoding } else { Encoding::Other(name) },
        ty: const { &T::TYPE },
        fills: C::FILLS,
        read: |bytes| {
            let (value, size) = codec::decode::<T, C>(bytes, &Label::NONE, 0).ok()?;
            Some((bits_of(&value)?, size))
        },
        write: |number, buffer| {
            let value = numbered::<T>(number, &Label::NONE).ok()?;
            Some(codec::encode::<T, C>(value, buffer, &Label::NONE).ok()?.len())
        },
    }
}

/// The value, as a field of its type would store it.
#[folded]
fn stored<T: Decode>(value: &T) -> Scratch<T, NativeEndian> {
    let mut scratch = zeroed::<Scratch<T, NativeEndian>>();
    // What a codec gives may not fit, as an enum's `other` variant may not. It then shows as zero.
    _ = value.store::<NativeEndian, Stated>(bytes_of_mut(&mut scratch), &alone::<T, NativeEndian>(&Label::NONE));
    scratch
}

/// The bits of a number, with any sign carried.
#[folded]
fn bits_of<T: Decode>(value: &T) -> Option<i128> {
    let lens = alone::<T, NativeEndian>(&Label::NONE);
    const { <T as Field>::SHAPE.is_number() }.then(|| lens.read(bytes_of(&stored(value)), T::TYPE.is_signed()) as i128)
}

/// The value that has these bits.
#[inline]
fn numbered<T: Decode>(number: i128, label: &'static Label) -> Result<T, Error> {
    let (mut scratch, lens) = (zeroed::<Scratch<T, NativeEndian>>(), alone::<T, NativeEndian>(label));
    lens.write(bytes_of_mut(&mut scratch), number as u128);
    T::load::<NativeEndian>(bytes_of(&scratch), &lens)
}

fn part(bytes: &[u8]) -> Parsed<'_, ()> {
    Parsed { bytes, marks: () }
}

impl<T: Decode + Copy, C: Codec<T>> Wire for Coded<T, C> {
    const SHAPE: &'static Shape = &<T as Field>::SHAPE.of_any_width();
    const LINK: Type = T::TYPE;
    const LINK_SHAPE: &'static Shape = Self::SHAPE;
    const IS_NUMBER: bool = <T as Field>::SHAPE.is_integer();
    /// The value, so that it is decoded once.
    type Marks = T;
    type Room = ();
    type Ref<'a, O: ByteOrder> = T;
    type Mut<'a, O: ByteOrder> = T;

    #[folded]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, T), Error> {
        let (value, size) = attempt!(codec::decode::<T, C>(bytes, cx.label, cx.offset));
        Ok((size, value))
    }

    #[folded]
    fn number<O: ByteOrder>(value: Parsed<'_, T>) -> Option<i128> {
        bits_of(&value.marks)
    }

    #[folded]
    fn open<O: ByteOrder>(_: &[u8], value: T) -> T {
        value
    }

    #[folded]
    fn open_mut<O: ByteOrder>(_: &mut [u8], value: T) -> T {
        value
    }

    fn print<O: ByteOrder, P: Printer>(value: Parsed<'_, T>, printer: P) -> P::Output {
        T::print::<NativeEndian, P>(part(bytes_of(&stored(&value.marks))), printer)
    }

    fn same<O: ByteOrder>(left: Parsed<'_, T>, right: Parsed<'_, T>) -> bool {
        bytes_of(&stored(&left.marks)) == bytes_of(&stored(&right.marks))
    }

    fn digest<O: ByteOrder>(value: Parsed<'_, T>, state: &mut impl Hasher) {
        state.write(bytes_of(&stored(&value.marks)));
    }
}

impl<T: Decode + Copy, C: Codec<T>> Terminated<()> for Coded<T, C> {}

/// Encodes a value, in as many bytes as its field states or else in the fewest.
#[inline]
fn encoded<T: Copy, C: Codec<T>>(value: T, buffer: &mut [u8; MAX_LEN], cx: Context) -> Result<&[u8], Error> {
    let room = match cx.given {
        Given::Room(room) if C::FILLS && room > MAX_LEN as u64 => {
            return Err(Error::new(cx.label, Cause::WrongLength, [room, MAX_LEN as u64, 0]));
        }
        Given::Room(room) => room.min(MAX_LEN as u64) as usize,
        _ if C::FILLS => {
            (1..MAX_LEN).find(|room| C::encode(value, &mut [0; MAX_LEN][..*room]).is_ok()).unwrap_or(MAX_LEN)
        }
        _ => MAX_LEN,
    };
    codec::encode::<T, C>(value, &mut buffer[..room], cx.label)
}

impl<'a, T: Decode + Copy, C: Codec<T>> Form<'a, ByCodec<C>, T, ()> for T {
    #[folded]
    fn own<O: ByteOrder>(value: Parsed<'a, T>, _: Context) -> Result<T, Error> {
        Ok(value.marks)
    }

    #[inline]
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context, (): ()) -> Result<(), Error> {
        out.put(encoded::<T, C>(*self, &mut [0; MAX_LEN], cx)?);
        out.leave_open(C::FILLS);
        Ok(())
    }

    #[inline]
    fn emit_terminated<O: ByteOrder, P: Declared>(
        &self,
        out: &mut Writer<'_, impl Filling>,
        cx: Context,
        (): (),
        bound: Bound,
    ) -> Result<(), Error> {
        let cx = Context { given: Given::Nothing, ..cx };
        put_terminated::<P>(encoded::<T, C>(*self, &mut [0; MAX_LEN], cx)?, out, cx, bound)
    }
}

impl<'a, T: Decode + Copy, C: Codec<T>> Elements<'a, ByCodec<C>, ()> for T {
    const IS_NUMBER: bool = <T as Field>::SHAPE.is_integer();

    fn collect<O: ByteOrder>(list: Parsed<'a, ListMarks>, _: Context) -> Result<List<'a, T>, Error> {
        let len = elements::<Coded<T, C>, O, ()>(list).count();
        Ok(List::of_numbers(list.bytes, len, Cursor::BYTES, |bytes, cursor| {
            let (value, size) = codec::decode::<T, C>(bytes, &Label::NONE, 0).ok()?;
            Some((value, size, cursor))
        }))
    }

    fn decoded<O: ByteOrder>(list: Parsed<'a, ListMarks>, _: Context) -> impl Iterator<Item = Result<T, Error>> {
        elements::<Coded<T, C>, O, ()>(list).map(|element| Ok(element.marks))
    }

    #[inline]
    fn append<O: ByteOrder>(&self, out: &mut Writer<'_, impl Filling>, cx: Context, (): ()) -> Result<(), Error> {
        Form::<ByCodec<C>, T, ()>::emit::<O, _>(self, out, cx, ())
    }

    #[inline]
    fn numbered<O: ByteOrder>(number: i128, out: &mut Writer<'_, impl Filling>, cx: Context) -> Result<(), Error> {
        Elements::<ByCodec<C>, ()>::append::<O>(&numbered::<T>(number, cx.label)?, out, cx, ())
    }
}
