//! Checking, decoding and encoding a list with `bits`.

use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use super::narrow::{Narrow, Width, store};
use super::packed::Packing;
use super::{ByBits, Form, PackedMut, PackedRef, Scan, Sequence, Terminated, Through, end_number, search};
use crate::bits::Declared;
use crate::error::{Cause, Error, Label};
use crate::field::Filling;
use crate::field::{Decode, Field};
use crate::layout::Type;
use crate::placement::Shape;
use crate::variable::{Counted, Cursor, Held, Items};
use crate::wire::{Bound, Context, Given, Parsed, Printer, Wire, WireWith, Writer};
use crate::{ByteOrder, List};

/// Reads a list of `T` with `bits`.
pub struct Packed<T>(PhantomData<T>);

impl<T> Through<ByBits> for List<'_, T> {
    type Reader = Packed<T>;
}

impl<T> Counted for Packed<T> {}

impl<T: Field> Wire for Packed<T> {
    const SHAPE: &'static Shape = &Shape::of(Self::LINK).around(<T as Field>::SHAPE).of_any_width();
    const LINK: Type = Type::List(&T::TYPE);
    type Marks = Packing;
    type Room = ();
    type Ref<'a, O: ByteOrder> = PackedRef<'a, T, O>;
    type Mut<'a, O: ByteOrder> = PackedMut<'a, T, O>;

    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, Packing), Error> {
        Self::parse_with::<O>(bytes, cx, Width::own::<T>())
    }

    #[folded]
    fn open<O: ByteOrder>(bytes: &[u8], marks: Packing) -> Self::Ref<'_, O> {
        PackedRef::new(Parsed { bytes, marks })
    }

    #[folded]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], marks: Packing) -> Self::Mut<'_, O> {
        PackedMut::new(bytes, marks)
    }

    fn print<O: ByteOrder, P: Printer>(list: Parsed<'_, Packing>, printer: P) -> P::Output {
        PackedRef::<T, O>::new(list).print(printer)
    }

    fn same<O: ByteOrder>(left: Parsed<'_, Packing>, right: Parsed<'_, Packing>) -> bool {
        PackedRef::<T, O>::new(left) == PackedRef::new(right)
    }

    fn digest<O: ByteOrder>(list: Parsed<'_, Packing>, state: &mut impl Hasher) {
        PackedRef::<T, O>::new(list).hash(state);
    }
}

/// Checks the first `len` elements, and returns the bytes that `used` of them take.
#[folded]
fn check<T: Field, O: ByteOrder>(list: Parsed<'_, Packing>, cx: Context, len: usize, used: usize) -> Scan<Packing> {
    if const { <T as Field>::SHAPE.facts.checked } && cx.checks {
        for index in 0..len {
            let Parsed { bytes, marks } = list.element(index);
            Narrow::<T>::parse_with::<O>(bytes, cx, marks).map_err(|error| error.within(list.marks.locate(index).0))?;
        }
    }
    let marks = Packing { len, ..list.marks };
    Ok((marks.size(len as u64) as usize, marks.size(used as u64) as usize, marks))
}

/// Checks a list that must fill its bytes, but for the bits that complete the last.
#[folded]
fn check_all<T: Field, O: ByteOrder>(list: Parsed<'_, Packing>, cx: Context) -> Scan<Packing> {
    match check::<T, O>(list, cx, list.marks.len, list.marks.len)? {
        (size, ..) if size != list.bytes.len() => Err(Error::unused(cx.label, size, list.bytes.len())),
        found => Ok(found),
    }
}

impl<T: Field> WireWith<Width> for Packed<T> {
    #[folded]
    fn parse_with<O: ByteOrder>(bytes: &[u8], cx: Context, width: Width) -> Result<(usize, Packing), Error> {
        let list = Parsed { bytes, marks: Packing::filling(bytes.len(), width) };
        let (size, _, marks) = match cx.given {
            Given::Count(count) if count > list.marks.len as u64 => {
                return Err(Error::short(cx.label, list.marks.size(count), cx.offset, bytes.len()));
            }
            Given::Count(count) => check::<T, O>(list, cx, count as usize, count as usize)?,
            _ => check_all::<T, O>(list, cx)?,
        };
        Ok((size, marks))
    }
}

/// Checks the elements up to the first that `ends` the list, which is one of them or not.
#[folded]
fn scan_to<'a, T: Field, O: ByteOrder>(
    list: Parsed<'a, Packing>,
    cx: Context,
    is_bounded: bool,
    is_kept: bool,
    mut ends: impl FnMut(Parsed<'a, Width>) -> Result<bool, Error>,
) -> Scan<Packing> {
    for index in 0..list.marks.len {
        if ends(list.element(index))? {
            return check::<T, O>(list, cx, index + usize::from(is_kept), index + 1);
        }
    }
    if is_bounded { check_all::<T, O>(list, cx) } else { Err(search::missing(list.bytes, cx)) }
}

impl<T: Field> Terminated<Width> for Packed<T> {
    #[folded]
    fn scan<O: ByteOrder, P: Declared>(bytes: &[u8], cx: Context, width: Width, is_bounded: bool) -> Scan<Packing> {
        let list = Parsed { bytes, marks: Packing::filling(bytes.len(), width) };
        scan_to::<T, O>(list, cx, is_bounded, false, |element| Ok(is_end::<T, O, P>(element)))
    }
}

#[folded]
fn is_end<T: Field, O: ByteOrder, P: Declared>(element: Parsed<'_, Width>) -> bool {
    let number = element.marks.lens::<T, O>(&Label::NONE).read(element.bytes, const { T::TYPE.is_signed() });
    Some(number as i128) == const { end_number::<P>() }
}

impl<T: Field> Sequence<Width> for Packed<T> {
    type Element = Narrow<T>;

    #[folded]
    fn scan<'a, O: ByteOrder>(
        bytes: &'a [u8],
        cx: Context,
        width: Width,
        is_bounded: bool,
        mut is_last: impl FnMut(<Narrow<T> as Wire>::Ref<'a, O>) -> Result<bool, Error>,
    ) -> Scan<Packing> {
        let list = Parsed { bytes, marks: Packing::filling(bytes.len(), width) };
        scan_to::<T, O>(list, cx, is_bounded, true, |element| {
            is_last(Narrow::<T>::open::<O>(element.bytes, element.marks))
        })
    }
}

/// Appends elements, each through the bytes that it reaches into.
struct Packer {
    bytes: [u8; 17],
    at: Width,
}

impl Packer {
    const fn new(at: Width) -> Self {
        Self { bytes: [0; 17], at }
    }

    /// Appends the bytes that the latest element has completed.
    fn step(&mut self, out: &mut Writer<'_, impl Filling>) {
        let end = self.at.bit + self.at.width;
        let (whole, partial) = self.bytes.split_at(end / 8);
        out.put(whole);
        *self = Self { bytes: core::array::from_fn(|index| if index == 0 { partial[0] } else { 0 }), ..*self };
        self.at.bit = end % 8;
    }

    /// Appends a list. Each element is shown to `check` first.
    fn list<'s, T: Decode + 's, O: ByteOrder>(
        &mut self,
        list: impl Iterator<Item = Held<'s, T>>,
        out: &mut Writer<'_, impl Filling>,
        cx: Context,
        is_end: impl Fn(Parsed<'_, Width>) -> bool,
    ) -> Result<(), Error> {
        for (index, element) in list.enumerate() {
            store::<T, O>(element.get(), out, &mut self.bytes, self.at, cx)?;
            if is_end(Parsed { bytes: &self.bytes, marks: self.at }) {
                return Err(Error::new(cx.label, Cause::EndsEarly, [index as u64, 0, 0]));
            }
            self.step(out);
        }
        Ok(())
    }

    fn finish(self, out: &mut Writer<'_, impl Filling>) {
        out.put(&self.bytes[..self.at.bit.div_ceil(8)]);
    }
}

/// [`Form::emit`] and [`Form::emit_terminated`], for a list of `T`.
macro_rules! emit_packed {
    () => {
        fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context, width: Width) -> Result<(), Error> {
            let (start, mut packer) = (out.start(), Packer::new(width));
            packer.list::<T, O>(self.items(), out, cx, |_| false)?;
            packer.finish(out);
            // Without a count, the bits that complete the last byte may be read as further elements.
            let read = Packing::filling(out.start().wrapping_sub(start), width).len;
            if read != self.len() && !matches!(cx.given, Given::Count(_)) {
                return Err(Error::new(cx.label, Cause::WrongCount, [read as u64, self.len() as u64, 0]));
            }
            out.end_elements(self.len(), cx)
        }

        fn emit_terminated<O: ByteOrder, P: Declared>(
            &self,
            out: &mut Writer<'_, impl Filling>,
            cx: Context,
            width: Width,
            bound: Bound,
        ) -> Result<(), Error> {
            let mut packer = Packer::new(width);
            packer.list::<T, O>(self.items(), out, cx, is_end::<T, O, P>)?;
            let is_full =
                matches!(bound, Bound::Len(size) if size.saturating_mul(8) / width.width as u64 == self.len() as u64);
            if let (false, Some(number)) = (is_full, const { end_number::<P>() }) {
                packer.at.lens::<T, O>(cx.label).write(&mut packer.bytes, number as u128);
                packer.step(out);
            }
            packer.finish(out);
            out.leave_open(is_full);
            Ok(())
        }
    };
}

impl<'a, T: Decode> Form<'a, ByBits, Packing, Width> for List<'a, T> {
    fn own<O: ByteOrder>(list: Parsed<'a, Packing>, cx: Context) -> Result<Self, Error> {
        for element in (0..list.marks.len).map(|index| list.element(index)) {
            T::load::<O>(element.bytes, &element.marks.lens::<T, O>(cx.label))?;
        }
        let first = Cursor { bit: 0, width: list.marks.width as u8 };
        Ok(List::of_numbers(list.bytes, list.marks.len, first, |bytes, cursor| {
            let at = Width { bit: cursor.bit.into(), width: cursor.width.into() };
            let (value, end) = (T::load::<O>(bytes, &at.lens::<T, O>(&Label::NONE)).ok()?, at.bit + at.width);
            Some((value, end / 8, Cursor { bit: (end % 8) as u8, ..cursor }))
        }))
    }

    emit_packed!();
}

#[cfg(feature = "alloc")]
impl<'a, T: Decode> Form<'a, ByBits, Packing, Width> for alloc::vec::Vec<T> {
    fn own<O: ByteOrder>(list: Parsed<'a, Packing>, cx: Context) -> Result<Self, Error> {
        let elements = (0..list.marks.len).map(|index| list.element(index));
        elements.map(|element| T::load::<O>(element.bytes, &element.marks.lens::<T, O>(cx.label))).collect()
    }

    emit_packed!();
}
