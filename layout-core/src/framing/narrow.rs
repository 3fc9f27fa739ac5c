//! A value whose width is not that of its type, and one that is peeked at.

use core::hash::Hasher;
use core::marker::PhantomData;

use super::{ByBits, ByPeek, Form, Through};
use crate::bits::Lens;
use crate::cast::{bytes_of, bytes_of_mut, copy, zeroed};
use crate::error::{Error, Label, attempt};
use crate::field::Filling;
use crate::field::{self, Decode, Field, Store, Value};
use crate::layout::{Place, Type};
use crate::placement::Shape;
use crate::reflect::mask::{Mask, windows};
use crate::reflect::seen::Shown;
use crate::wire::fixed::{ELEMENT, Scratch};
use crate::wire::{Context, Parsed, Printer, Wire, WireWith, Writer, cut};
use crate::{ByteOrder, Endian, NativeEndian};

/// Where a narrow value lies in its bytes. As the argument of a field, its `bits`.
#[derive(Clone, Copy)]
pub struct Width {
    pub(super) bit: usize,
    pub(super) width: usize,
}

impl Width {
    /// This many bits.
    #[folded]
    #[must_use]
    pub const fn of(bits: u64) -> Self {
        // The build refuses any other, and this keeps its one error from being followed by a division by zero.
        Self { bit: 0, width: if bits == 0 { 1 } else { bits as usize } }
    }

    /// As many bits as a `T` has, or each innermost element of one.
    #[folded]
    #[must_use]
    pub const fn own<T: Field>() -> Self {
        Self { bit: 0, width: const { <T as Field>::SHAPE.width as usize } }
    }

    #[folded]
    pub(super) const fn place<T: Field, O: ByteOrder>(self) -> Place {
        Place { bit: self.bit, width: self.width, ..const { <T as Field>::SHAPE.place(Endian::of::<O>()) } }
    }

    #[folded]
    pub(super) const fn lens<T: Field, O: ByteOrder>(self, label: &'static Label) -> Lens {
        Lens::exact(self.place::<T, O>(), label)
    }

    /// The bytes that a `T` reaches into.
    #[folded]
    const fn size<T: Field>(self) -> usize {
        (self.bit + self.width * const { T::TYPE.leaves() as usize }).div_ceil(8)
    }
}

/// Reads a `T` of any width.
pub struct Narrow<T>(PhantomData<T>);

impl<T: Field> Through<ByBits> for T {
    type Reader = Narrow<T>;
}

impl<T: Field> Wire for Narrow<T> {
    const SHAPE: &'static Shape = &<T as Field>::SHAPE.of_any_width();
    const LINK: Type = T::TYPE;
    const HEAD: usize = 1;
    type Marks = Width;
    type Room = ();
    type Ref<'a, O: ByteOrder> = <T as Wire>::Ref<'a, O>;
    type Mut<'a, O: ByteOrder> = <T as Wire>::Mut<'a, O>;

    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, Width), Error> {
        Self::parse_with::<O>(bytes, cx, Width::own::<T>())
    }

    #[folded]
    fn open<O: ByteOrder>(bytes: &[u8], at: Width) -> Self::Ref<'_, O> {
        field::read::<T::Value<O>>(bytes, &at.lens::<T, O>(ELEMENT))
    }

    #[folded]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], at: Width) -> Self::Mut<'_, O> {
        <T::Value<O> as Value>::Store::borrow(bytes, &at.lens::<T, O>(ELEMENT))
    }

    fn print<O: ByteOrder, P: Printer>(value: Parsed<'_, Width>, printer: P) -> P::Output {
        printer.fixed(Shown { ty: &T::TYPE, bytes: value.bytes, place: value.marks.place::<T, O>() })
    }

    fn same<O: ByteOrder>(left: Parsed<'_, Width>, right: Parsed<'_, Width>) -> bool {
        masks::<T, O>(left).all(|mask| mask.same(left.bytes, right.bytes))
    }

    fn digest<O: ByteOrder>(value: Parsed<'_, Width>, state: &mut impl Hasher) {
        masks::<T, O>(value).for_each(|mask| mask.hash(value.bytes, state));
    }
}

fn masks<T: Field, O: ByteOrder>(value: Parsed<'_, Width>) -> impl Iterator<Item = Mask> {
    windows(value.bytes).map(move |start| Mask::of_value(&T::TYPE, value.marks.place::<T, O>(), value.bytes, start))
}

impl<T: Field> WireWith<Width> for Narrow<T> {
    #[folded]
    fn parse_with<O: ByteOrder>(bytes: &[u8], cx: Context, at: Width) -> Result<(usize, Width), Error> {
        if bytes.len() < at.size::<T>() {
            return Err(Error::short(cx.label, at.size::<T>() as u64, cx.offset, bytes.len()));
        }
        if const { <T as Field>::SHAPE.facts.checked } && cx.checks {
            attempt!(T::verify::<O>(bytes, &at.lens::<T, O>(cx.label)));
        }
        Ok((at.size::<T>(), at))
    }
}

/// Writes a value that `view` would accept, and changes no other bit.
#[folded]
pub(super) fn store<T: Decode, O: ByteOrder>(
    value: &T,
    out: &Writer<'_, impl Filling>,
    bytes: &mut [u8],
    at: Width,
    cx: Context,
) -> Result<(), Error> {
    out.store::<T, O>(value, bytes, &at.lens::<T, O>(cx.label))?;
    T::verify::<O>(bytes, &at.lens::<T, O>(cx.label))
}

impl<'a, T: Decode> Form<'a, ByBits, Width, Width> for T {
    #[folded]
    fn own<O: ByteOrder>(value: Parsed<'a, Width>, cx: Context) -> Result<T, Error> {
        T::load::<O>(value.bytes, &value.marks.lens::<T, O>(cx.label))
    }

    #[inline]
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context, at: Width) -> Result<(), Error> {
        let mut scratch = zeroed::<Scratch<T, O>>();
        store::<T, O>(self, out, bytes_of_mut(&mut scratch), at, cx)?;
        out.put(cut(bytes_of(&scratch), at.size::<T>()).0);
        Ok(())
    }
}

/// Reads a `T` that takes no room. It may reach past its record's end, so the marks hold a copy.
pub struct Peek<T>(PhantomData<T>);

/// The marks of a [`Peek`].
#[derive(Clone, Copy)]
pub struct Peeked<B>(B, Width);

impl<B: crate::cast::Plain> Peeked<B> {
    #[folded]
    fn value(&self) -> Parsed<'_, Width> {
        Parsed { bytes: bytes_of(&self.0), marks: self.1 }
    }
}

impl<T: Field> Through<ByPeek> for T {
    type Reader = Peek<T>;
}

impl<T: Field> Wire for Peek<T> {
    const SHAPE: &'static Shape = Narrow::<T>::SHAPE;
    const LINK: Type = T::TYPE;
    const LOOKS_AHEAD: bool = true;
    type Marks = Peeked<Scratch<T, NativeEndian>>;
    type Room = ();
    type Ref<'a, O: ByteOrder> = <T::Value<O> as Value>::Copied;
    type Mut<'a, O: ByteOrder> = Self::Ref<'a, O>;

    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, Self::Marks), Error> {
        Self::parse_with::<O>(bytes, cx, Width::own::<T>())
    }

    #[folded]
    fn open<O: ByteOrder>(_: &[u8], marks: Self::Marks) -> Self::Ref<'_, O> {
        T::Value::<O>::copy(marks.value().bytes, &marks.1.lens::<T, O>(ELEMENT))
    }

    #[folded]
    fn open_mut<O: ByteOrder>(_: &mut [u8], marks: Self::Marks) -> Self::Mut<'_, O> {
        Self::open::<O>(&[], marks)
    }

    fn print<O: ByteOrder, P: Printer>(value: Parsed<'_, Self::Marks>, printer: P) -> P::Output {
        Narrow::<T>::print::<O, P>(value.marks.value(), printer)
    }

    fn same<O: ByteOrder>(left: Parsed<'_, Self::Marks>, right: Parsed<'_, Self::Marks>) -> bool {
        Narrow::<T>::same::<O>(left.marks.value(), right.marks.value())
    }

    fn digest<O: ByteOrder>(value: Parsed<'_, Self::Marks>, state: &mut impl Hasher) {
        Narrow::<T>::digest::<O>(value.marks.value(), state);
    }
}

impl<T: Field> WireWith<Width> for Peek<T> {
    #[folded]
    fn parse_with<O: ByteOrder>(bytes: &[u8], cx: Context, at: Width) -> Result<(usize, Self::Marks), Error> {
        let (size, _) = attempt!(Narrow::<T>::parse_with::<O>(bytes, cx, at));
        let mut kept = zeroed::<Scratch<T, NativeEndian>>();
        copy(bytes_of_mut(&mut kept), cut(bytes, size).0, 0);
        Ok((0, Peeked(kept, at)))
    }
}

/// What `encode` does with a field that has `peek`.
pub trait Peeks: Sized {
    /// Refuses a value that is not what `emit` writes at `offset`, as far as that reaches.
    fn check<O: ByteOrder, F: Filling>(
        &self,
        out: &Writer<'_, F>,
        offset: usize,
        cx: Context,
        at: Width,
        emit: impl FnOnce(&mut Writer<'_, F>) -> Result<(), Error>,
    ) -> Result<(), Error>;
}

impl<T: Decode> Peeks for T {
    fn check<O: ByteOrder, F: Filling>(
        &self,
        out: &Writer<'_, F>,
        offset: usize,
        cx: Context,
        at: Width,
        emit: impl FnOnce(&mut Writer<'_, F>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut expected = zeroed::<Scratch<T, O>>();
        store::<T, O>(self, out, bytes_of_mut(&mut expected), at, cx)?;
        let mut found = expected;
        let mut out = out.peephole(bytes_of_mut(&mut found), offset);
        emit(&mut out)?;
        out.finish();
        let is_same = Narrow::<T>::same::<O>(Peeked(expected, at).value(), Peeked(found, at).value());
        if is_same { Ok(()) } else { Err(Error::plain(cx.label, crate::error::Cause::WrongPeek)) }
    }
}

impl<'a, T: Decode, B: crate::cast::Plain> Form<'a, ByPeek, Peeked<B>, Width> for T {
    #[folded]
    fn own<O: ByteOrder>(value: Parsed<'a, Peeked<B>>, cx: Context) -> Result<T, Error> {
        T::load::<O>(value.marks.value().bytes, &value.marks.1.lens::<T, O>(cx.label))
    }

    #[folded]
    fn emit<O: ByteOrder, F: Filling>(&self, _: &mut Writer<'_, F>, _: Context, _: Width) -> Result<(), Error> {
        Ok(())
    }
}
