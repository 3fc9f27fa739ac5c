//! `Vec`, `String` and `Box` as the types of fields. Each is viewed as the borrowed type that it stands for.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::hash::Hasher;
use core::marker::PhantomData;

use super::lists::{Each, Elements};
use super::{Bare, ByArgs, ByBits, ByCodec, Coded, Form, Listed, Terminated, Through, packing::Packed};
use crate::bits::Declared;
use crate::error::{Cause, Error};
use crate::field::Filling;
use crate::layout::Type;
use crate::placement::Shape;
use crate::variable::{Counted, Held, Items};
use crate::wire::list::deeper;
use crate::wire::{
    Bound, Context, ListMarks, Nesting, Owned, OwnedAs, Parsed, Printer, Takes, Values, Wire, WireWith, Writer, cut,
    cut_mut, find,
};
use crate::{ByteOrder, List};

/// The items of `Wire` that are another type's.
macro_rules! viewed_as {
    ($other:ty) => {
        const LINK: Type = <$other>::LINK;
        const LINK_SHAPE: &'static Shape = <$other>::LINK_SHAPE;
        type Marks = <$other as Wire>::Marks;
        type Room = ();

        #[folded]
        fn open<O: ByteOrder>(bytes: &[u8], marks: Self::Marks) -> Self::Ref<'_, O> {
            <$other>::open::<O>(bytes, marks)
        }

        #[folded]
        fn open_mut<O: ByteOrder>(bytes: &mut [u8], marks: Self::Marks) -> Self::Mut<'_, O> {
            <$other>::open_mut::<O>(bytes, marks)
        }

        fn print<O: ByteOrder, P: Printer>(value: Parsed<'_, Self::Marks>, printer: P) -> P::Output {
            <$other>::print::<O, P>(value, printer)
        }

        fn same<O: ByteOrder>(left: Parsed<'_, Self::Marks>, right: Parsed<'_, Self::Marks>) -> bool {
            <$other>::same::<O>(left, right)
        }

        fn digest<O: ByteOrder>(value: Parsed<'_, Self::Marks>, state: &mut impl Hasher) {
            <$other>::digest::<O>(value, state);
        }
    };
}

impl Wire for String {
    const SHAPE: &'static Shape = <&str>::SHAPE;
    type Ref<'a, O: ByteOrder> = &'a str;
    type Mut<'a, O: ByteOrder> = &'a mut [u8];
    viewed_as!(&'static str);

    #[folded]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ()), Error> {
        <&str>::parse::<O>(bytes, cx)
    }
}

impl Counted for String {}

impl Terminated<()> for String {}

/// The owned form of what stands for a borrowed `$data`. The derive reads a `Vec<u8>` as a `&[u8]`.
macro_rules! copies {
    ($($owner:ty => $data:ty),*) => {$(
        impl OwnedAs<'_, ()> for $owner {
            #[inline]
            fn own<O: ByteOrder>(value: Parsed<'_, ()>, _: Context) -> Result<Self, Error> {
                Ok(<&$data>::open::<O>(value.bytes, ()).into())
            }

            #[folded]
            fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context) -> Result<(), Error> {
                <&$data as OwnedAs<'_, ()>>::emit::<O, _>(&&**self, out, cx)
            }
        }

        impl Form<'_, Bare, (), ()> for $owner {
            #[inline]
            fn own<O: ByteOrder>(value: Parsed<'_, ()>, cx: Context) -> Result<Self, Error> {
                OwnedAs::own::<O>(value, cx)
            }

            #[folded]
            fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context, (): ()) -> Result<(), Error> {
                OwnedAs::<()>::emit::<O, _>(self, out, cx)
            }

            #[inline]
            fn emit_terminated<O: ByteOrder, P: Declared>(&self, out: &mut Writer<'_, impl Filling>, cx: Context, (): (), bound: Bound) -> Result<(), Error> {
                <&$data as Form<'_, Bare, (), ()>>::emit_terminated::<O, P>(&&**self, out, cx, (), bound)
            }
        }
    )*};
}

copies!(String => str, Vec<u8> => [u8]);

impl<T: Wire> Wire for Vec<T> {
    const SHAPE: &'static Shape = Each::<T, ()>::SHAPE;
    type Ref<'a, O: ByteOrder> = crate::ListRef<'a, T, O>;
    type Mut<'a, O: ByteOrder> = crate::ListMut<'a, T, O>;
    viewed_as!(Each<T, ()>);

    #[folded]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ListMarks), Error> {
        List::<T>::parse::<O>(bytes, cx)
    }
}

impl<T> Counted for Vec<T> {}

impl<T> Listed for Vec<T> {
    type Element = T;
}

impl<T: Takes> Takes for Vec<T> {
    type Args = T::Args;
    type Reader = Each<T, T::Args>;
}

impl<T: 'static, C: 'static> Through<ByCodec<C>> for Vec<T> {
    type Reader = List<'static, Coded<T, C>>;
}

impl<T> Through<ByBits> for Vec<T> {
    type Reader = Packed<T>;
}

impl<'a, T: Owned<'a>> Items<'a> for Vec<T> {
    type Element = T;

    #[folded]
    fn len(&self) -> usize {
        self.len()
    }

    #[folded]
    fn items<'s>(&'s self) -> impl Iterator<Item = Held<'s, T>> + Clone
    where
        'a: 's,
    {
        self.iter().map(Held::Borrowed)
    }
}

impl<'a, T: Owned<'a>> OwnedAs<'a, ListMarks> for Vec<T> {
    /// It grows as elements are found, so no count can make it reserve more than the input holds.
    fn own<O: ByteOrder>(list: Parsed<'a, ListMarks>, cx: Context) -> Result<Self, Error> {
        <T as Elements<'a, Bare, ()>>::decoded::<O>(list, cx).collect()
    }

    #[folded]
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context) -> Result<(), Error> {
        self.emit_each(out, cx, T::emit::<O, _>)
    }
}

/// A context that keeps what other fields say.
#[folded]
fn inside(cx: Context) -> Result<Context, Error> {
    Ok(Context { given: cx.given, ..deeper(cx)? })
}

/// Reads a box. `Box` is fundamental, so it cannot have the traits that every field's type has.
pub struct Boxed<T>(PhantomData<T>);

impl<T> Through<ByBox> for Box<T> {
    type Reader = Boxed<T>;
}

impl<T> Through<ByLater> for Box<T> {
    type Reader = Later<T>;
}

impl<T: Wire> Wire for Boxed<T> {
    const SHAPE: &'static Shape = T::LINK_SHAPE;
    type Ref<'a, O: ByteOrder> = T::Ref<'a, O>;
    type Mut<'a, O: ByteOrder> = T::Mut<'a, O>;
    viewed_as!(T);

    // A record that holds itself must be a call somewhere.
    #[inline(never)]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, T::Marks), Error> {
        T::parse::<O>(bytes, inside(cx)?)
    }
}

impl<T: WireWith<A>, A: Values> WireWith<A> for Boxed<T> {
    #[inline(never)]
    fn parse_with<O: ByteOrder>(bytes: &[u8], cx: Context, args: A) -> Result<(usize, T::Marks), Error> {
        T::parse_with::<O>(bytes, inside(cx)?, args)
    }
}

impl<T: Takes> Takes for Box<T> {
    type Args = T::Args;
    type Reader = Boxed<T>;
}

/// Reads an optional box. Its marks cannot hold those of its own record, so each access finds the value again.
pub struct Later<T>(PhantomData<T>);

impl<T: Wire> Later<T> {
    fn found<O: ByteOrder>(value: Parsed<'_, Nesting>) -> Option<Parsed<'_, T::Marks>> {
        let (size, marks) = find::<T, O, ()>(value.bytes, value.marks, ())?;
        Some(Parsed { bytes: cut(value.bytes, size).0, marks })
    }
}

impl<T: Wire> Wire for Later<T> {
    const SHAPE: &'static Shape = T::LINK_SHAPE;
    const LINK: Type = T::LINK;
    type Marks = Nesting;
    type Room = ();
    type Ref<'a, O: ByteOrder> = Option<T::Ref<'a, O>>;
    type Mut<'a, O: ByteOrder> = Option<T::Mut<'a, O>>;

    #[inline(never)]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, Nesting), Error> {
        let cx = inside(cx)?;
        Ok((T::parse::<O>(bytes, cx)?.0, cx.nesting))
    }

    fn open<O: ByteOrder>(bytes: &[u8], marks: Nesting) -> Self::Ref<'_, O> {
        Self::found::<O>(Parsed { bytes, marks }).map(|value| T::open::<O>(value.bytes, value.marks))
    }

    fn open_mut<O: ByteOrder>(bytes: &mut [u8], nesting: Nesting) -> Self::Mut<'_, O> {
        find::<T, O, ()>(bytes, nesting, ()).map(|(size, marks)| T::open_mut::<O>(cut_mut(bytes, size).0, marks))
    }

    fn print<O: ByteOrder, P: Printer>(value: Parsed<'_, Nesting>, printer: P) -> P::Output {
        match Self::found::<O>(value) {
            Some(value) => T::print::<O, P>(value, printer),
            None => printer.bytes(value.bytes),
        }
    }

    fn same<O: ByteOrder>(left: Parsed<'_, Nesting>, right: Parsed<'_, Nesting>) -> bool {
        Self::found::<O>(left)
            .zip(Self::found::<O>(right))
            .map_or(left.bytes == right.bytes, |(a, b)| T::same::<O>(a, b))
    }

    fn digest<O: ByteOrder>(value: Parsed<'_, Nesting>, state: &mut impl Hasher) {
        Self::found::<O>(value).into_iter().for_each(|value| T::digest::<O>(value, state));
    }
}

/// Stands for a `Box` that has no key.
pub struct ByBox;
/// The same, where `Later` reads it.
pub struct ByLater;

macro_rules! boxes {
    ($([$($bounds:tt)*] $key:ty, $marks:ty, $args:ty: |$value:ident, $cx:ident| $own:expr, |$inner:ident, $out:ident, $given:ident| $emit:expr;)*) => {$(
        impl<'a, $($bounds)*> Form<'a, $key, $marks, $args> for Box<T> {
            #[inline(never)]
            fn own<O: ByteOrder>($value: Parsed<'a, $marks>, $cx: Context) -> Result<Self, Error> {
                $own.map(Box::new)
            }

            #[inline(never)]
            fn emit<O: ByteOrder, F: Filling>(&self, $out: &mut Writer<'_, F>, $cx: Context, $given: $args) -> Result<(), Error> {
                let ($inner, $cx) = (&**self, inside($cx)?);
                $emit
            }
        }
    )*};
}

boxes! {
    [T: OwnedAs<'a, M>, M] ByBox, M, (): |value, cx| T::own::<O>(value, cx), |inner, out, _none| inner.emit::<O, _>(out, cx);
    [T: Form<'a, ByArgs, M, A>, M, A] ByArgs, M, A: |value, cx| T::own::<O>(value, cx), |inner, out, args| inner.emit::<O, _>(out, cx, args);
    [T: Owned<'a>] ByLater, Nesting, ():
        |value, cx| T::own::<O>(Later::<T>::found::<O>(value).ok_or_else(|| Error::plain(cx.label, Cause::LooksPast))?, cx),
        |inner, out, _none| inner.emit::<O, _>(out, cx);
}

/// Gives an expression a `Vec` or a `String` as its view would. The inherent function hides that of [`NotLent`].
pub struct Lent<'a, T>(pub &'a T);

#[allow(missing_docs, reason = "see `Lent`")]
impl<'a> Lent<'a, String> {
    #[folded]
    #[must_use]
    pub fn get(self) -> &'a str {
        self.0
    }
}

#[allow(missing_docs, reason = "see `Lent`")]
impl<'a, T> Lent<'a, Vec<T>> {
    #[folded]
    #[must_use]
    pub fn get(self) -> &'a [T] {
        self.0
    }
}

#[allow(missing_docs, reason = "see `Lent`")]
pub trait NotLent<'a, T> {
    fn get(self) -> &'a T;
}

impl<'a, T> NotLent<'a, T> for Lent<'a, T> {
    #[folded]
    fn get(self) -> &'a T {
        self.0
    }
}
