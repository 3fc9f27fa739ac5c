//! Bytes, text and C strings, as variable fields.

use core::ffi::CStr;
use core::hash::{Hash, Hasher};

use crate::ByteOrder;
use crate::cast::ascii;
use crate::error::{Cause, Error, attempt};
use crate::field::Filling;
use crate::layout::Type;
use crate::placement::Shape;
use crate::wire::{Context, Given, OwnedAs, Parsed, Printer, Wire, Writer, cut};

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
    type Room = ();
    type Ref<'a, O: ByteOrder> = &'a [u8];
    type Mut<'a, O: ByteOrder> = &'a mut [u8];

    #[folded]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ()), Error> {
        match cx.given {
            Given::Count(count) if count > bytes.len() as u64 => {
                Err(Error::short(cx.label, count, cx.offset, bytes.len()))
            }
            Given::Count(count) => Ok((count as usize, ())),
            _ => Ok((bytes.len(), ())),
        }
    }

    #[folded]
    fn open<O: ByteOrder>(bytes: &[u8], (): ()) -> Self::Ref<'_, O> {
        bytes
    }

    #[folded]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], (): ()) -> Self::Mut<'_, O> {
        bytes
    }

    inspect_as_returned!(bytes);
}

impl<'a> OwnedAs<'a, ()> for &'a [u8] {
    #[folded]
    fn own<O: ByteOrder>(value: Parsed<'a, ()>, _: Context) -> Result<Self, Error> {
        Ok(value.bytes)
    }

    #[folded]
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context) -> Result<(), Error> {
        out.put(self);
        out.end_elements(self.len(), cx)
    }
}

impl Wire for &str {
    const SHAPE: &'static Shape = Self::LINK_SHAPE;
    const LINK: Type = Type::Text;
    type Marks = ();
    type Room = ();
    type Ref<'a, O: ByteOrder> = &'a str;
    type Mut<'a, O: ByteOrder> = &'a mut [u8];

    #[folded]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ()), Error> {
        let (size, ()) = attempt!(<&[u8]>::parse::<O>(bytes, cx));
        let text = cut(bytes, size).0;
        // Most text is short and ASCII, which needs no call.
        if cx.checks && ascii(text).is_none() {
            if let Err(error) = core::str::from_utf8(text) {
                return Err(Error::new(cx.label, Cause::BadText, [error.valid_up_to() as u64, 0, 0]));
            }
        }
        Ok((size, ()))
    }

    /// Bytes that have been spoilt since `parse` give their valid prefix.
    #[folded]
    fn open<O: ByteOrder>(bytes: &[u8], (): ()) -> Self::Ref<'_, O> {
        #[inline(never)]
        fn valid_prefix(bytes: &[u8]) -> &str {
            core::str::from_utf8(bytes).unwrap_or_else(|_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()))
        }
        ascii(bytes).unwrap_or_else(|| valid_prefix(bytes))
    }

    #[folded]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], (): ()) -> Self::Mut<'_, O> {
        bytes
    }

    inspect_as_returned!(string);
}

impl<'a> OwnedAs<'a, ()> for &'a str {
    #[folded]
    fn own<O: ByteOrder>(value: Parsed<'a, ()>, _: Context) -> Result<Self, Error> {
        Ok(Self::open::<O>(value.bytes, ()))
    }

    #[folded]
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context) -> Result<(), Error> {
        self.as_bytes().emit::<O, _>(out, cx)
    }
}

impl Wire for &CStr {
    const SHAPE: &'static Shape = Self::LINK_SHAPE;
    const LINK: Type = Type::CStr;
    type Marks = ();
    type Room = ();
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
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, _: Context) -> Result<(), Error> {
        out.put(self.to_bytes_with_nul());
        Ok(())
    }
}
