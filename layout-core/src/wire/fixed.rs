//! Any value of fixed size, as something that is read from the front of a buffer.

use core::hash::Hasher;

use super::{Context, OwnedAs, Parsed, Printer, Wire, Writer};
use crate::bits::Lens;
use crate::cast::{bytes_of, bytes_of_mut, many, zeroed};
use crate::error::{Error, Label, attempt};
use crate::field::Filling;
use crate::field::{self, Decode, Field, Store, Value};
use crate::layout::Type;
use crate::placement::Shape;
use crate::reflect::mask::{Mask, windows};
use crate::reflect::seen::Shown;
use crate::{ByteOrder, Endian, NativeEndian};

/// Where a value of fixed size lies in its own bytes.
#[folded]
pub(crate) const fn alone<T: Field, O: ByteOrder>(label: &'static Label) -> Lens {
    let mut lens = const { Lens::unnamed(<T as Field>::SHAPE.place(Endian::of::<O>())) };
    lens.label = label;
    lens
}

/// The label of a value that is changed through a `Slot`, outside any field.
pub(crate) const ELEMENT: &Label = &Label::of("the element");

impl<T: Field> Wire for T {
    const SHAPE: &'static Shape = <T as Field>::SHAPE;
    const LINK: Type = T::TYPE;
    const LINK_SHAPE: &'static Shape = <T as Field>::SHAPE;
    const FIXED: Option<usize> = Some(Self::HEAD);
    const HEAD: usize = <T as Field>::SHAPE.size();
    const IS_NUMBER: bool = <T as Field>::SHAPE.is_integer();
    type Marks = ();
    type Room = <T::Value<NativeEndian> as Value>::Room;
    type Ref<'a, O: ByteOrder> = <T::Value<O> as Value>::Get<'a>;
    type Mut<'a, O: ByteOrder> = <<T::Value<O> as Value>::Store as Store>::Mut<'a, T::Value<O>>;

    #[folded]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ()), Error> {
        if bytes.len() < Self::HEAD {
            return Err(Error::short(cx.label, Self::HEAD as u64, cx.offset, bytes.len()));
        }
        if const { <T as Field>::SHAPE.facts.checked } && cx.checks {
            attempt!(T::verify::<O>(bytes, &alone::<T, O>(cx.label)));
        }
        Ok((Self::HEAD, ()))
    }

    #[folded]
    fn number<O: ByteOrder>(value: Parsed<'_, ()>) -> Option<i128> {
        Self::IS_NUMBER.then(|| alone::<T, O>(ELEMENT).read(value.bytes, const { T::TYPE.is_signed() }) as i128)
    }

    #[folded]
    fn open<O: ByteOrder>(bytes: &[u8], (): ()) -> Self::Ref<'_, O> {
        field::read::<T::Value<O>>(bytes, const { &alone::<T, O>(ELEMENT) })
    }

    #[folded]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], (): ()) -> Self::Mut<'_, O> {
        <T::Value<O> as Value>::Store::borrow(bytes, const { &alone::<T, O>(ELEMENT) })
    }

    fn print<O: ByteOrder, P: Printer>(value: Parsed<'_, ()>, printer: P) -> P::Output {
        printer.fixed(Shown {
            ty: &T::TYPE,
            bytes: value.bytes,
            place: const { <T as Field>::SHAPE.place(Endian::of::<O>()) },
        })
    }

    fn same<O: ByteOrder>(left: Parsed<'_, ()>, right: Parsed<'_, ()>) -> bool {
        masks::<T, O>(left.bytes).all(|mask| mask.same(left.bytes, right.bytes))
    }

    fn digest<O: ByteOrder>(value: Parsed<'_, ()>, state: &mut impl Hasher) {
        masks::<T, O>(value.bytes).for_each(|mask| mask.hash(value.bytes, state));
    }
}

fn masks<T: Field, O: ByteOrder>(bytes: &[u8]) -> impl Iterator<Item = Mask> {
    windows(bytes)
        .map(|start| Mask::of_value(&T::TYPE, const { <T as Field>::SHAPE.place(Endian::of::<O>()) }, bytes, start))
}

impl<'a, T: Decode> OwnedAs<'a, ()> for T {
    #[folded]
    fn own<O: ByteOrder>(value: Parsed<'a, ()>, cx: Context) -> Result<Self, Error> {
        T::load::<O>(value.bytes, &alone::<T, O>(cx.label))
    }

    #[folded]
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context) -> Result<(), Error> {
        let mut scratch = zeroed::<Scratch<T, O>>();
        out.store::<T, O>(self, bytes_of_mut(&mut scratch), &alone::<T, O>(cx.label))?;
        append::<T, O>(bytes_of(&scratch), out, cx)
    }
}

pub(crate) type Scratch<T, O> = <<<T as Field>::Value<O> as Value>::Store as Store>::Bytes;

#[folded]
fn append<T: Field, O: ByteOrder>(bytes: &[u8], out: &mut Writer<'_, impl Filling>, cx: Context) -> Result<(), Error> {
    T::verify::<O>(bytes, &alone::<T, O>(cx.label))?;
    out.put(many(bytes, 0, T::HEAD));
    Ok(())
}

/// Checks and appends the `T` that `store` writes.
#[folded]
pub fn emit_fixed<T: Field, O: ByteOrder>(
    out: &mut Writer<'_, impl Filling>,
    cx: Context,
    store: impl FnOnce(&mut [u8], &Lens) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut scratch = zeroed::<Scratch<T, O>>();
    store(bytes_of_mut(&mut scratch), &alone::<T, O>(cx.label))?;
    append::<T, O>(bytes_of(&scratch), out, cx)
}
