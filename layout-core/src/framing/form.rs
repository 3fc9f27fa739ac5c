//! `decode` and `encode` for a field with one of these keys.

use core::marker::PhantomData;

use super::search;
use crate::ByteOrder;
use crate::bits::Declared;
use crate::error::{Cause, Error};
use crate::field::Filling;
use crate::wire::{Bound, Context, Given, OwnedAs, Parsed, Writer};

/// Stands for `terminator` or `until` alone.
pub struct Bare;
/// Stands for `args`.
pub struct ByArgs;
/// Stands for `bits`.
pub struct ByBits;
/// Stands for `codec = C`.
pub struct ByCodec<C>(PhantomData<C>);
/// Stands for `peek`.
pub struct ByPeek;

/// The owned value of a field with the key `K`, whose marks are `M` and whose arguments are `A`.
///
/// The build has refused a `terminator` on a type that keeps the default for it.
pub trait Form<'a, K, M, A>: Sized {
    /// [`OwnedAs::own`]
    fn own<O: ByteOrder>(value: Parsed<'a, M>, cx: Context) -> Result<Self, Error>;

    /// [`OwnedAs::emit`]
    fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context, args: A) -> Result<(), Error>;

    /// Appends the value, and the terminator of the field at `P` unless the value fills its `bound`.
    fn emit_terminated<O: ByteOrder, P: Declared>(
        &self,
        _: &mut Writer<'_, impl Filling>,
        cx: Context,
        _: A,
        _bound: Bound,
    ) -> Result<(), Error> {
        Err(Error::plain(cx.label, Cause::NoOwnedForm))
    }
}

/// Appends `data` and the terminator of the field at `P`.
#[inline]
pub(super) fn put_terminated<P: Declared>(
    data: &[u8],
    out: &mut Writer<'_, impl Filling>,
    cx: Context,
    bound: Bound,
) -> Result<(), Error> {
    let (end, is_followed) = (const { search::bytes_of(P::FIELD.framing.terminator) }, !bound.is(data.len()));
    if out.is_checking() {
        if let Some(offset) = search::find_early(data, end, is_followed) {
            return Err(Error::new(cx.label, Cause::HoldsEnd, [offset as u64, 0, 0]));
        }
    }
    out.put(data);
    if is_followed {
        out.put(end);
    }
    Ok(())
}

macro_rules! bare {
    ($($ty:ty),*) => {$(
        impl<'a> Form<'a, Bare, (), ()> for &'a $ty {
            #[folded]
            fn own<O: ByteOrder>(value: Parsed<'a, ()>, cx: Context) -> Result<Self, Error> {
                OwnedAs::own::<O>(value, cx)
            }

            #[folded]
            fn emit<O: ByteOrder, F: Filling>(&self, out: &mut Writer<'_, F>, cx: Context, (): ()) -> Result<(), Error> {
                OwnedAs::emit::<O, _>(self, out, cx)
            }

            #[inline]
            fn emit_terminated<O: ByteOrder, P: Declared>(
                &self,
                out: &mut Writer<'_, impl Filling>,
                cx: Context,
                (): (),
                bound: Bound,
            ) -> Result<(), Error> {
                put_terminated::<P>(self.as_ref(), out, cx, bound)
            }
        }
    )*};
}

bare!([u8], str);

/// As [`ListCodec`](crate::variable::ListCodec), for a [`Form`].
pub struct FormOf<V, K, M, A>(pub PhantomData<(V, K, M, A)>);

macro_rules! probe {
    ($name:ident [$($bound:tt)*] $cx:ident $call:ident) => {
        #[allow(missing_docs, unused_variables, reason = "see `Form`")]
        pub trait $name<'a, V $($bound)*, K, M, A> {
            #[folded]
            fn own<O: ByteOrder>(&self, value: Parsed<'a, M>, $cx: Context) -> Result<V, Error> {
                $call!($cx, V::own::<O>(value, $cx))
            }

            #[folded]
            fn emit<O: ByteOrder, F: Filling>(&self, value: &V, out: &mut Writer<'_, F>, $cx: Context, args: A) -> Result<(), Error> {
                $call!($cx, value.emit::<O, _>(out, $cx, args))
            }

            #[folded]
            fn emit_terminated<O: ByteOrder, P: Declared>(
                &self,
                value: &V,
                out: &mut Writer<'_, impl Filling>,
                $cx: Context,
                args: A,
                bound: Bound,
            ) -> Result<(), Error> {
                $call!($cx, value.emit_terminated::<O, P>(out, $cx, args, bound))
            }
        }
    };
}

macro_rules! answer {
    ($cx:ident, $call:expr) => {
        $call
    };
}

macro_rules! refuse {
    ($cx:ident, $call:expr) => {
        Err(Error::plain($cx.label, Cause::NoOwnedForm))
    };
}

probe!(HasForm [: Form<'a, K, M, A>] cx answer);
probe!(HasNoForm [] cx refuse);

impl<'a, V: Form<'a, K, M, A>, K, M, A> HasForm<'a, V, K, M, A> for FormOf<V, K, M, A> {}

impl<V, K, M, A> HasNoForm<'_, V, K, M, A> for &FormOf<V, K, M, A> {}

impl Context {
    /// That of a list which something other than its length ends.
    #[folded]
    pub(super) const fn counting(self, count: usize) -> Self {
        Self { given: Given::Count(count as u64), ..self }
    }
}
