//! What `encode` checks of a list with `until`.

use core::marker::PhantomData;

use super::lists::Elements as Appends;
use crate::error::{Cause, Error};
use crate::field::Filling;
use crate::variable::Items;
use crate::wire::list::deeper;
use crate::wire::{Context, Writer};
use crate::{ByteOrder, List};

/// Gives the type of a list's elements, whether they have an owned form or not.
pub trait Listed {
    /// That type.
    type Element;
}

impl<T> Listed for List<'_, T> {
    type Element = T;
}

/// A list, the key of its elements' coding, and what they are given.
pub struct Until<L, K, A>(pub PhantomData<(L, K, A)>);

/// Appends one element to a writer.
pub type Append<'a, F> = &'a dyn Fn(&mut Writer<'_, F>) -> Result<(), Error>;

/// The derive calls this on `&Until`, as it does [`OwnedForm`](crate::variable::OwnedForm).
pub trait HasUntil<'a, L: Items<'a>, K, A: Copy> {
    /// Checks that no element but the last `is_last`, and that this one is unless a length ends the list. Returns
    /// the context in which to append it.
    fn until<'s, O: ByteOrder, F: Filling>(
        &self,
        (list, args): (&'s L, A),
        out: &Writer<'_, F>,
        cx: Context,
        is_bounded: bool,
        mut is_last: impl FnMut(&L::Element, Append<'_, F>) -> Result<bool, Error>,
    ) -> Result<Context, Error>
    where
        'a: 's,
        L::Element: Appends<'a, K, A>,
    {
        if !is_bounded && !out.is_checking() {
            return Ok(cx.counting(list.len()));
        }
        let mut has_ended = false;
        for (index, element) in list.items().enumerate() {
            if has_ended {
                return Err(Error::new(cx.label, Cause::EndsEarly, [index as u64, 0, 0]));
            }
            has_ended = is_last(element.get(), &|out| element.get().append::<O>(out, deeper(cx)?, args))?;
        }
        match has_ended {
            true => Ok(cx.counting(list.len())),
            false if is_bounded => Ok(cx),
            false => Err(Error::plain(cx.label, Cause::NoLast)),
        }
    }
}

impl<'a, L: Items<'a, Element: Appends<'a, K, A>>, K, A: Copy> HasUntil<'a, L, K, A> for Until<L, K, A> {}

/// The same for elements that have no owned form.
#[allow(missing_docs, reason = "see `HasUntil`")]
pub trait HasNoUntil<L: Listed, A> {
    fn until<O: ByteOrder, F: Filling>(
        &self,
        _: (&L, A),
        _: &Writer<'_, F>,
        cx: Context,
        _: bool,
        _: impl FnMut(&L::Element, Append<'_, F>) -> Result<bool, Error>,
    ) -> Result<Context, Error> {
        Err(Error::plain(cx.label, Cause::NoOwnedForm))
    }
}

impl<L: Listed, K, A> HasNoUntil<L, A> for &Until<L, K, A> {}
