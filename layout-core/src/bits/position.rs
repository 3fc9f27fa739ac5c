//! Positions as types, so that every offset and mask is a constant in every build profile.

use core::marker::PhantomData;

use super::{Frame, Place, dynamic, fixed};
use crate::error::Site;
use crate::layout::{FieldLayout, Kind, Layout};
use crate::{ByteOrder, Endian, Overlay};

/// The position of a field, known at compile time.
pub trait Position: Copy {
    /// The one value of this type.
    const HERE: Self;
    /// The layout that declares the field.
    const OWNER: &'static Layout;
    /// The field.
    const FIELD: &'static FieldLayout;
    /// Where the owner lies in the bytes at hand.
    const FRAME: Frame;
    /// How many bytes are at hand.
    const ROOM: usize;
    /// Whether those bytes are one native integer, best read whole.
    const IN_WORD: bool;
    /// Where the field, or this piece of it, lies.
    const PLACE: Place = Self::FRAME.locate(Self::FIELD);
    /// The width of the whole value.
    const WIDTH: usize = Self::FIELD.bit_width as usize;
    /// The names for an error.
    const SITE: &'static Site = &Site {
        record: Self::OWNER.name,
        field: Self::FIELD.name,
        rule: match Self::FIELD.require {
            Some(rule) => rule,
            None => "",
        },
    };
    /// Whether [`Self::Next`] is a further piece of the value.
    const MORE: bool = false;
    /// The next higher piece.
    type Next: Position;
}

/// Field `I` of `T`, whose order is `O` if it has none of its own.
pub struct At<T, O, const I: usize>(PhantomData<(T, O)>);

/// Field `I` of the record or word at `P`.
#[derive(Clone, Copy)]
pub struct In<P, const I: usize>(P);

/// Piece `I` of the field at `P`. `Next` is the following piece, or for the last one `P`.
#[derive(Clone, Copy)]
pub struct PieceOf<P, const I: usize, Next>(P, PhantomData<Next>);

impl<T, O, const I: usize> Clone for At<T, O, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, O, const I: usize> Copy for At<T, O, I> {}

impl<T: Overlay, O: ByteOrder, const I: usize> Position for At<T, O, I> {
    const HERE: Self = Self(PhantomData);
    const OWNER: &'static Layout = T::LAYOUT;
    const FIELD: &'static FieldLayout = &T::LAYOUT.fields[I];
    const FRAME: Frame = Frame::of(
        T::LAYOUT,
        if Self::IN_WORD { word_place(T::LAYOUT) } else { Place::whole(0, Endian::of::<O>().is_big()) },
    );
    const ROOM: usize = if Self::IN_WORD { T::LAYOUT.size.next_power_of_two() } else { Self::FIELD.run_size };
    const IN_WORD: bool = matches!(T::LAYOUT.kind, Kind::Word { .. });
    type Next = Self;
}

/// Where a word lies in the bytes of the native integer that holds it.
pub(crate) const fn word_place(word: &Layout) -> Place {
    let (width, big) = (word.bits as usize, Endian::NATIVE.is_big());
    Place { bit: if big { word.size.next_power_of_two() * 8 - width } else { 0 }, ..Place::whole(width, big) }
}

impl<P: Position, const I: usize> Position for In<P, I> {
    const HERE: Self = Self(P::HERE);
    const OWNER: &'static Layout = P::FIELD.ty.layout().unwrap();
    const FIELD: &'static FieldLayout = &Self::OWNER.fields[I];
    const FRAME: Frame = Frame::of(Self::OWNER, P::PLACE);
    const ROOM: usize = P::ROOM;
    const IN_WORD: bool = P::IN_WORD;
    type Next = Self;
}

impl<P: Position, const I: usize, Next: Position> Position for PieceOf<P, I, Next> {
    const HERE: Self = Self(P::HERE, PhantomData);
    const OWNER: &'static Layout = P::OWNER;
    const FIELD: &'static FieldLayout = P::FIELD;
    const FRAME: Frame = P::FRAME;
    const ROOM: usize = P::ROOM;
    const IN_WORD: bool = P::IN_WORD;
    const PLACE: Place = P::FRAME.locate_piece(P::FIELD, I);
    const MORE: bool = I + 1 < P::FIELD.pieces.len();
    type Next = Next;
}

/// The array at `P`, counted from its own first byte. An element's offset is then a plain multiple
/// of its index, which the optimiser folds into an address.
#[derive(Clone, Copy)]
pub struct Rebased<P>(P);

impl<P: Position> Rebased<P> {
    pub(crate) const START: usize = if P::IN_WORD || P::PLACE.stride < 0 { 0 } else { P::PLACE.bit / 8 };
}

impl<P: Position> Position for Rebased<P> {
    const HERE: Self = Self(P::HERE);
    const OWNER: &'static Layout = P::OWNER;
    const FIELD: &'static FieldLayout = P::FIELD;
    const FRAME: Frame = P::FRAME;
    const ROOM: usize = P::ROOM.saturating_sub(Self::START);
    const IN_WORD: bool = P::IN_WORD;
    const PLACE: Place = Place { bit: P::PLACE.bit - Self::START * 8, ..P::PLACE };
    type Next = Self;
}

/// A position that is computed at run time, such as an array element's.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub(crate) place: Place,
    pub(crate) site: &'static Site,
    /// The size of the native integer that the bytes are, or 0.
    pub(crate) word: usize,
}

impl Spot {
    /// A `Spot` is never one constant: on 32-bit targets the optimiser does not see through one that
    /// holds both a pointer and numbers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn of<P: Position>() -> Self {
        Self { place: P::PLACE, site: P::SITE, word: if P::IN_WORD { P::ROOM } else { 0 } }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn element(self, index: usize, step: usize) -> Self {
        Self { place: self.place.element(index, step), ..self }
    }
}

/// A [`Position`] or a `Spot`, for code that is not const and serves both.
pub trait Locate: Copy {
    /// How many bytes there are known to be.
    const KNOWN_BYTES: usize = 0;

    /// The position as a value.
    fn spot(self) -> Spot;
    /// The width of the whole value.
    fn width(self) -> usize;
    /// Reads a scalar's bits.
    fn read(self, bytes: &[u8]) -> u128;
    /// Writes the lowest bits of `raw`.
    fn write(self, bytes: &mut [u8], raw: u128);
}

impl<P: Position> Locate for P {
    const KNOWN_BYTES: usize = P::ROOM;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn spot(self) -> Spot {
        Spot::of::<P>()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn width(self) -> usize {
        P::WIDTH
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(self, bytes: &[u8]) -> u128 {
        fixed::read::<P>(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(self, bytes: &mut [u8], raw: u128) {
        fixed::write::<P>(bytes, raw);
    }
}

impl Locate for Spot {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn spot(self) -> Spot {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn width(self) -> usize {
        self.place.width
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(self, bytes: &[u8]) -> u128 {
        dynamic::read_quickly(bytes, self.place, self.word)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(self, bytes: &mut [u8], raw: u128) {
        dynamic::write_quickly(bytes, self.place, self.word, raw);
    }
}
