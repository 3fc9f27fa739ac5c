//! The simple parts: any value of fixed size, bytes, and a C string.

use core::ffi::CStr;
use core::hash::{Hash, Hasher};

use super::{Context, Given, OwnedAs, Printer, Wire, Writer};
use crate::bits::Lens;
use crate::cast::{bytes_of, bytes_of_mut, has_room, many, many_mut, zeroed};
use crate::error::{Cause, Error, Label};
use crate::field::{self, Decode, Field, Store, Value};
use crate::layout::Type;
use crate::layout::mask::{Mask, windows};
use crate::layout::seen::Shown;
use crate::place::Shape;
use crate::{ByteOrder, Endian, VariableView};

/// The bytes of one value, and where its parts lie.
#[derive(Clone, Copy)]
pub struct Parsed<'a, M> {
    /// Exactly its bytes.
    pub bytes: &'a [u8],
    /// What `parse` noted.
    pub marks: M,
}

/// A `FooRef` or `FooMut` with these marks, without any bytes that follow it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn parsed<M>(record: &impl VariableView, marks: M) -> Parsed<'_, M> {
    Parsed { bytes: record.as_bytes(), marks }
}

/// Where a value lies in its record, and where its own parts do.
#[derive(Clone, Copy)]
pub struct Part<M> {
    pub(super) start: usize,
    pub(super) size: usize,
    pub(super) marks: M,
}

impl<M: Copy> Part<M> {
    /// It always is. `Reader` has made this very test, so the optimiser drops it, and with it any panic.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_inside(self, record: &[u8]) -> bool {
        has_room::<u8>(record.len(), self.start, self.size)
    }

    /// The value, in the bytes of its record.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(self, record: &[u8]) -> Parsed<'_, M> {
        let bytes = if self.is_inside(record) { many(record, self.start, self.size) } else { &[] };
        Parsed { bytes, marks: self.marks }
    }

    /// The value's bytes, for writing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bytes_mut(self, record: &mut [u8]) -> &mut [u8] {
        if self.is_inside(record) { many_mut(record, self.start, self.size) } else { &mut [] }
    }

    /// Lends the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open<T: Wire<Marks = M>, O: ByteOrder>(self, record: &[u8]) -> T::Ref<'_, O> {
        T::open(self.of(record).bytes, self.marks)
    }

    /// Lends an optional value. Having a `None` to give, it needs no panic for bytes that are too few.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open_optional<T: Wire<Marks = M>, O: ByteOrder>(self, record: &[u8]) -> Option<T::Ref<'_, O>> {
        let bytes = self.of(record).bytes;
        if bytes.len() < T::HEAD { None } else { Some(T::open(bytes, self.marks)) }
    }

    /// Lends an optional value for changing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open_optional_mut<T: Wire<Marks = M>, O: ByteOrder>(self, record: &mut [u8]) -> Option<T::Mut<'_, O>> {
        let bytes = self.bytes_mut(record);
        if bytes.len() < T::HEAD { None } else { Some(T::open_mut(bytes, self.marks)) }
    }

    /// Lends the value for changing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open_mut<T: Wire<Marks = M>, O: ByteOrder>(self, record: &mut [u8]) -> T::Mut<'_, O> {
        T::open_mut(self.bytes_mut(record), self.marks)
    }

    /// The owned form of the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn own<'a, T: OwnedAs<'a, M>, O: ByteOrder>(self, record: &'a [u8], cx: Context) -> Result<T, Error> {
        T::own::<O>(self.of(record), cx)
    }
}

/// Where a value of fixed size lies in its own bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn alone<T: Field, O: ByteOrder>(label: &'static Label) -> Lens {
    let mut lens = const { Lens::unnamed(<T as Field>::SHAPE.place(Endian::of::<O>())) };
    lens.label = label;
    lens
}

/// The label of a value that is changed through a `Slot`, outside any field.
const ELEMENT: &Label = &Label::of("the element");

impl<T: Field> Wire for T {
    const SHAPE: &'static Shape = <T as Field>::SHAPE;
    const LINK: Type = T::TYPE;
    const LINK_SHAPE: &'static Shape = <T as Field>::SHAPE;
    const FIXED: Option<usize> = Some(Self::HEAD);
    const HEAD: usize = <T as Field>::SHAPE.size();
    type Marks = ();
    type Ref<'a, O: ByteOrder> = <T::Value<O> as Value>::Get<'a>;
    type Mut<'a, O: ByteOrder> = <<T::Value<O> as Value>::Store as Store>::Mut<'a, T::Value<O>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ()), Error> {
        if bytes.len() < Self::HEAD {
            return Err(Error::short(cx.label, Self::HEAD as u64, cx.offset, bytes.len()));
        }
        if cx.checks {
            T::verify::<O>(bytes, &alone::<T, O>(cx.label))?;
        }
        Ok((Self::HEAD, ()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<O: ByteOrder>(bytes: &[u8], (): ()) -> Self::Ref<'_, O> {
        field::read::<T::Value<O>>(bytes, &alone::<T, O>(ELEMENT))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], (): ()) -> Self::Mut<'_, O> {
        <T::Value<O> as Value>::Store::borrow(bytes, &alone::<T, O>(ELEMENT))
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own<O: ByteOrder>(value: Parsed<'a, ()>, cx: Context) -> Result<Self, Error> {
        T::load::<O>(value.bytes, &alone::<T, O>(cx.label))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn emit<O: ByteOrder>(&self, out: &mut Writer<'_>, cx: Context) -> Result<(), Error> {
        let mut scratch = zeroed::<<<T::Value<O> as Value>::Store as Store>::Bytes>();
        self.store::<O>(bytes_of_mut(&mut scratch), &alone::<T, O>(cx.label))?;
        T::verify::<O>(bytes_of(&scratch), &alone::<T, O>(cx.label))?;
        out.put(many(bytes_of(&scratch), 0, Self::HEAD));
        Ok(())
    }
}

/// `Debug`, `==` and `Hash` for a part that is shown as its getter returns it.
macro_rules! inspect_as_returned {
    ($print:ident) => {
        fn print<O: ByteOrder, P: Printer>(value: Parsed<'_, ()>, printer: P) -> P::Output {
            printer.$print(Self::open::<O>(value.bytes, ()))
        }

        fn same<O: ByteOrder>(left: Parsed<'_, ()>, right: Parsed<'_, ()>) -> bool {
            Self::open::<O>(left.bytes, ()) == Self::open::<O>(right.bytes, ())
        }

        fn digest<O: ByteOrder>(value: Parsed<'_, ()>, state: &mut impl Hasher) {
            Self::open::<O>(value.bytes, ()).hash(state);
        }
    };
}

impl Wire for &[u8] {
    const SHAPE: &'static Shape = Self::LINK_SHAPE;
    const LINK: Type = Type::Bytes;
    type Marks = ();
    type Ref<'a, O: ByteOrder> = &'a [u8];
    type Mut<'a, O: ByteOrder> = &'a mut [u8];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ()), Error> {
        match cx.given {
            Given::Count(count) if count > bytes.len() as u64 => {
                Err(Error::short(cx.label, count, cx.offset, bytes.len()))
            }
            Given::Count(count) => Ok((count as usize, ())),
            _ => Ok((bytes.len(), ())),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<O: ByteOrder>(bytes: &[u8], (): ()) -> Self::Ref<'_, O> {
        bytes
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], (): ()) -> Self::Mut<'_, O> {
        bytes
    }

    inspect_as_returned!(bytes);
}

impl<'a> OwnedAs<'a, ()> for &'a [u8] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own<O: ByteOrder>(value: Parsed<'a, ()>, _: Context) -> Result<Self, Error> {
        Ok(value.bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn emit<O: ByteOrder>(&self, out: &mut Writer<'_>, cx: Context) -> Result<(), Error> {
        out.put(self);
        out.end_elements(self.len(), cx)
    }
}

impl Wire for &CStr {
    const SHAPE: &'static Shape = Self::LINK_SHAPE;
    const LINK: Type = Type::CStr;
    type Marks = ();
    type Ref<'a, O: ByteOrder> = &'a CStr;
    type Mut<'a, O: ByteOrder> = &'a mut [u8];

    #[inline]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ()), Error> {
        match CStr::from_bytes_until_nul(bytes) {
            Ok(text) => Ok((text.count_bytes() + 1, ())),
            Err(_) => Err(Error::new(cx.label, Cause::NoNul, [0, bytes.len() as u64, cx.offset as u64])),
        }
    }

    /// The NUL can only have been overwritten through `as_bytes_mut`, and then the text is empty.
    #[inline]
    fn open<O: ByteOrder>(bytes: &[u8], (): ()) -> Self::Ref<'_, O> {
        CStr::from_bytes_until_nul(bytes).unwrap_or_default()
    }

    /// The text without its NUL, which so stays in place.
    #[inline]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], (): ()) -> Self::Mut<'_, O> {
        bytes.split_last_mut().map_or(&mut [], |(_, text)| text)
    }

    inspect_as_returned!(text);
}

impl<'a> OwnedAs<'a, ()> for &'a CStr {
    #[inline]
    fn own<O: ByteOrder>(value: Parsed<'a, ()>, _: Context) -> Result<Self, Error> {
        Ok(Self::open::<O>(value.bytes, ()))
    }

    #[inline]
    fn emit<O: ByteOrder>(&self, out: &mut Writer<'_>, _: Context) -> Result<(), Error> {
        out.put(self.to_bytes_with_nul());
        Ok(())
    }
}
