//! The elements of an owned list, whatever holds them.

use crate::error::Error;
use crate::field::Filling;
use crate::wire::list::deeper;
use crate::wire::{Context, Given, Wire, Writer};

/// An element that is the caller's own, or has just been decoded.
#[allow(missing_docs, reason = "see the enum")]
pub enum Held<'a, T> {
    Borrowed(&'a T),
    Decoded(T),
}

impl<T> Held<'_, T> {
    pub(crate) fn get(&self) -> &T {
        match self {
            Self::Borrowed(value) => value,
            Self::Decoded(value) => value,
        }
    }
}

/// A `List` or a `Vec`, whose elements may borrow for `'a`.
#[allow(clippy::len_without_is_empty, reason = "only `encode` uses it")]
pub trait Items<'a> {
    /// Their type.
    type Element: Wire;

    /// How many there are.
    fn len(&self) -> usize;

    /// Each in turn.
    fn items<'s>(&'s self) -> impl Iterator<Item = Held<'s, Self::Element>> + Clone
    where
        'a: 's;

    /// Appends the elements, each by `emit`.
    #[folded]
    fn emit_each<'s, F: Filling>(
        &'s self,
        out: &mut Writer<'_, F>,
        cx: Context,
        emit: impl Fn(&Self::Element, &mut Writer<'_, F>, Context) -> Result<(), Error>,
    ) -> Result<(), Error>
    where
        'a: 's,
    {
        if self.len() != 0 {
            out.apart(
                #[inline(always)]
                |out| emit_all(self.items(), self.len(), out, cx, emit),
            )?;
        }
        out.end_elements(self.len(), cx)
    }
}

/// This is where a record that holds itself becomes a call.
#[inline]
fn emit_all<'s, T: Wire + 's, F: Filling>(
    items: impl Iterator<Item = Held<'s, T>>,
    mut remaining: usize,
    out: &mut Writer<'_, F>,
    cx: Context,
    emit: impl Fn(&T, &mut Writer<'_, F>, Context) -> Result<(), Error>,
) -> Result<(), Error> {
    for element in items {
        let start = out.start();
        let inner = if T::FIXED.is_some() { Context { given: Given::Nothing, ..cx } } else { deeper(cx)? };
        emit(element.get(), out, inner)?;
        remaining -= 1;
        out.end_element(start, remaining, cx)?;
    }
    Ok(())
}
