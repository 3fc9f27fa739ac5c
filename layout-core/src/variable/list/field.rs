//! `List` as the type of a field.

use core::hash::Hasher;
use core::marker::PhantomData;

use crate::error::{Cause, Error};
use crate::field::Filling;
use crate::layout::Type;
use crate::placement::Shape;
use crate::wire::list::{hash_list, parse_list, print_list, same_list};
use crate::wire::{Context, Given, ListMarks, Owned, Parsed, Printer, Wire, Writer};
use crate::{ByteOrder, List, ListMut, ListRef};

impl<T: Wire> Wire for List<'_, T> {
    const SHAPE: &'static Shape = &Shape::of(Self::LINK).around(T::LINK_SHAPE);
    const LINK: Type = Type::List(&T::LINK);
    const LINK_SHAPE: &'static Shape = &Shape::of(Self::LINK).wanting(T::LINK_SHAPE.wants);
    type Marks = ListMarks;
    type Room = ();
    type Ref<'a, O: ByteOrder> = ListRef<'a, T, O>;
    type Mut<'a, O: ByteOrder> = ListMut<'a, T, O>;

    #[folded]
    fn parse<O: ByteOrder>(bytes: &[u8], cx: Context) -> Result<(usize, ListMarks), Error> {
        parse_list::<T, O, ()>(bytes, cx, ())
    }

    #[folded]
    fn open<O: ByteOrder>(bytes: &[u8], marks: ListMarks) -> Self::Ref<'_, O> {
        ListRef::new(bytes, marks)
    }

    #[folded]
    fn open_mut<O: ByteOrder>(bytes: &mut [u8], marks: ListMarks) -> Self::Mut<'_, O> {
        ListMut::new(bytes, marks)
    }

    fn print<O: ByteOrder, P: Printer>(list: Parsed<'_, ListMarks>, printer: P) -> P::Output {
        print_list::<T, O, (), P>(list, printer)
    }

    fn same<O: ByteOrder>(left: Parsed<'_, ListMarks>, right: Parsed<'_, ListMarks>) -> bool {
        same_list::<T, O, ()>(left, right)
    }

    fn digest<O: ByteOrder>(list: Parsed<'_, ListMarks>, state: &mut impl Hasher) {
        hash_list::<T, O, ()>(list, state);
    }
}

/// Marks the types that `count` can bound.
#[diagnostic::on_unimplemented(
    message = "`count` needs a `List`, a `&[u8]` or a `&str`, but this is `{Self}`",
    note = "a size in bytes is `len = ...`"
)]
pub trait Counted {
    /// Passes the count on. Going through the trait proves the bound.
    #[folded]
    #[must_use]
    fn given(count: u64) -> Given {
        Given::Count(count)
    }
}

impl Counted for &[u8] {}

impl Counted for &str {}

impl<T> Counted for List<'_, T> {}

/// Decodes and encodes a list that may hold the record that holds it.
///
/// A bound on such a list would be circular, so the derive writes none, and calls these methods on
/// `&ListCodec`: [`OwnedForm`] answers where it applies, and [`NoOwnedForm`] otherwise.
pub struct ListCodec<T>(pub PhantomData<T>);

#[allow(missing_docs, reason = "see `Owned`")]
pub trait OwnedForm<'a, T: Owned<'a>> {
    #[folded]
    fn own<O: ByteOrder>(&self, list: Parsed<'a, T::Marks>, cx: Context) -> Result<T, Error> {
        T::own::<O>(list, cx)
    }

    #[folded]
    fn emit<O: ByteOrder, F: Filling>(&self, list: &T, out: &mut Writer<'_, F>, cx: Context) -> Result<(), Error> {
        list.emit::<O, _>(out, cx)
    }
}

impl<'a, T: Owned<'a>> OwnedForm<'a, T> for ListCodec<T> {}

#[allow(missing_docs, reason = "see `Owned`")]
pub trait NoOwnedForm<T: Wire> {
    fn own<O: ByteOrder>(&self, _: Parsed<'_, T::Marks>, cx: Context) -> Result<T, Error> {
        Err(Error::plain(cx.label, Cause::NoOwnedForm))
    }

    fn emit<O: ByteOrder, F: Filling>(&self, _: &T, _: &mut Writer<'_, F>, cx: Context) -> Result<(), Error> {
        Err(Error::plain(cx.label, Cause::NoOwnedForm))
    }
}

impl<T: Wire> NoOwnedForm<T> for &ListCodec<T> {}
