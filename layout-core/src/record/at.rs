//! A description's own fields, as types and as lenses.

use core::marker::PhantomData;

use crate::bits::{Declared, Lens, lens_of};
use crate::error::Label;
use crate::layout::{FieldLayout, Kind, Layout, Place};
use crate::placement::Plan;
use crate::placement::check::check_field;
use crate::{ByteOrder, Endian, Overlay};

/// Field `I` of `T`, whose order is `O` if it has none of its own.
pub struct At<T, O, const I: usize>(PhantomData<(T, O)>);

impl<T, O, const I: usize> Clone for At<T, O, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, O, const I: usize> Copy for At<T, O, I> {}

impl<T: Overlay, O: ByteOrder, const I: usize> Declared for At<T, O, I> {
    const IT: Self = Self(PhantomData);
    const OWNER: &'static Layout = T::LAYOUT;
    const FIELD: &'static FieldLayout = &T::LAYOUT.fields[I];
    const OUTER: Place =
        if Self::IN_WORD { Place::of_word(T::LAYOUT) } else { Place::whole(0, Endian::of::<O>().is_big()) }
            .holding(T::LAYOUT);
    const ROOM: usize = if Self::IN_WORD { T::LAYOUT.size.next_power_of_two() } else { Self::FIELD.run_size };
    const IN_WORD: bool = matches!(T::LAYOUT.kind, Kind::Word { .. });
}

/// Fails the build if a field is wrong, and otherwise gives its lens. That is `At::LENS`, for a field whose
/// order is known, at a fraction of the compiler's time.
#[inline]
#[track_caller]
#[must_use]
pub const fn checked_lens(plan: &Plan, index: usize, label: &'static Label) -> Lens {
    let (layout, field) = check_field(plan, index);
    if let Kind::Word { .. } = layout.kind {
        let place = Place::of_word(layout).holding(layout).field(field);
        return lens_of(field, place, layout.size.next_power_of_two(), true, label);
    }
    lens_of(field, Place::whole(0, false).field(field), field.run_size, false, label)
}
