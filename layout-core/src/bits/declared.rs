//! A field as a type, for code that needs constants of it and cannot be given them as values.

use core::marker::PhantomData;

use super::Lens;
use crate::error::Label;
use crate::layout::{FieldLayout, Layout, Place};

/// A type that stands for one declared field.
pub trait Declared: Copy {
    /// The one value of this type.
    const IT: Self;
    /// The layout that declares the field.
    const OWNER: &'static Layout;
    /// The field.
    const FIELD: &'static FieldLayout;
    /// Where the owner lies in the bytes at hand.
    const OUTER: Place;
    /// How many bytes are at hand.
    const ROOM: usize;
    /// Whether those bytes are one native integer.
    const IN_WORD: bool;
    /// Where the field lies.
    const PLACE: Place = Self::OUTER.field(Self::FIELD);
    /// What errors call it.
    const LABEL: &'static Label = &Label {
        record: Self::OWNER.name,
        field: Self::FIELD.name,
        rule: match Self::FIELD.require {
            Some(rule) => rule,
            None => "",
        },
    };
    /// Its lens.
    const LENS: &'static Lens = &lens_of(Self::FIELD, Self::PLACE, Self::ROOM, Self::IN_WORD, Self::LABEL);
}

/// The lens of a field at `place` among `room` bytes. For one in pieces, it reads the `u128` that [`join`](super::join) gives.
#[inline]
#[must_use]
pub const fn lens_of(field: &FieldLayout, place: Place, room: usize, in_word: bool, label: &'static Label) -> Lens {
    let mut lens = match field.pieces {
        [_, ..] => Lens::in_word(Place::in_integer(place.width, 16), 16, label),
        [] if in_word => Lens::in_word(place, room, label),
        // An array's last element has no neighbours to be loaded with.
        [] if field.stride != 0 => Lens::exact(place, label),
        [] => match Lens::exact(place, label) {
            lens @ Lens { read_size: 0, .. } => lens.widened(room, field.ty.is_signed()),
            lens => lens,
        },
    };
    lens.refusal = field.refusal;
    lens
}

/// Field `I` of the record or word in the field `F`.
#[derive(Clone, Copy)]
pub struct In<F, const I: usize>(F);

impl<F: Declared, const I: usize> Declared for In<F, I> {
    const IT: Self = Self(F::IT);
    const OWNER: &'static Layout = F::FIELD.ty.layout().unwrap();
    const FIELD: &'static FieldLayout = &Self::OWNER.fields[I];
    const OUTER: Place = F::PLACE.holding(Self::OWNER);
    const ROOM: usize = F::ROOM;
    const IN_WORD: bool = F::IN_WORD;
}

/// Piece `I` of the field `F`.
pub struct PieceOf<F, const I: usize>(PhantomData<F>);

impl<F: Declared, const I: usize> PieceOf<F, I> {
    /// Its lens.
    pub const LENS: &'static Lens = &match F::OUTER.piece(F::FIELD, I) {
        place if F::IN_WORD => Lens::in_word(place, F::ROOM, &Label::NONE),
        place => Lens::unnamed(place).widened(F::ROOM, false),
    };
}

/// A [`Lens`], or a field's type in its place, which keeps it a constant where nothing is inlined.
pub trait AsLens: Copy {
    /// How many bytes there are known to be.
    const KNOWN_BYTES: usize = 0;

    /// The lens.
    fn lens(&self) -> &Lens;
}

impl AsLens for Lens {
    #[folded]
    fn lens(&self) -> &Lens {
        self
    }
}

impl<F: Declared> AsLens for F {
    const KNOWN_BYTES: usize = F::ROOM;

    #[folded]
    fn lens(&self) -> &Lens {
        F::LENS
    }
}
