//! `Debug`, `==` and `Hash` for a view or a word.

use core::fmt::{self, Debug};
use core::hash::Hasher;

use crate::Overlay;
use crate::cast::{Plain, bytes_of};
use crate::field::Nested;
use crate::layout::{Layout, Place, Type};
use crate::record::{View, Word, place_of};
use crate::reflect::mask::{Mask, WINDOW, windows};
use crate::reflect::seen::Shown;

/// A view or a word, as `Debug`, `==` and `Hash` see it. `K` keeps the two blanket impls apart.
pub trait Inspect<K>: Plain {
    /// Its layout.
    const LAYOUT: &'static Layout;
    /// Where that lies in its bytes.
    const PLACE: Place;

    /// `Debug::fmt`
    fn debug(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shown().fmt(f)
    }

    /// The value, for printing.
    fn shown(&self) -> Shown<'_> {
        Shown { ty: const { &Type::Described(Self::LAYOUT) }, bytes: bytes_of(self), place: Self::PLACE }
    }

    /// `PartialEq::eq`
    #[inline]
    fn same(&self, other: &Self) -> bool {
        let (left, right) = (bytes_of(self), bytes_of(other));
        if const { Self::LAYOUT.facts.dense } {
            left == right
        } else if let Some(mask) = const { &constant_mask(Self::LAYOUT, Self::PLACE) } {
            mask.same(left, right)
        } else {
            windows(left)
                .all(|start| Mask::of_value(&Type::Described(Self::LAYOUT), Self::PLACE, left, start).same(left, right))
        }
    }

    /// `Hash::hash`
    #[inline]
    fn digest(&self, state: &mut impl Hasher) {
        let bytes = bytes_of(self);
        if const { Self::LAYOUT.facts.dense } {
            state.write(bytes);
        } else if let Some(mask) = const { &constant_mask(Self::LAYOUT, Self::PLACE) } {
            mask.hash(bytes, state);
        } else {
            windows(bytes).for_each(|start| {
                Mask::of_value(&Type::Described(Self::LAYOUT), Self::PLACE, bytes, start).hash(bytes, state)
            });
        }
    }
}

/// The bits that count, where they can be known at compile time.
const fn constant_mask(layout: &'static Layout, place: Place) -> Option<Mask> {
    if layout.size > WINDOW || layout.facts.tagged {
        return None;
    }
    Some(Mask::of_run(layout, 0, place.holding(layout), &[], 0))
}

impl<V: View> Inspect<Nested> for V {
    const LAYOUT: &'static Layout = V::Item::LAYOUT;
    const PLACE: Place = place_of::<V>();
}

impl<W: Word> Inspect<()> for W {
    const LAYOUT: &'static Layout = W::Item::LAYOUT;
    const PLACE: Place = Place::of_word(W::Item::LAYOUT);
}
