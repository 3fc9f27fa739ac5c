//! Bit access at a position known at compile time: load, shift, mask, swap.
//!
//! There are no loops, which `opt-level = "z"` would leave rolled, and every branch tests a
//! constant. Values travel as `u128`, and the optimiser narrows that to the field's own type.

use super::position::Position;
use super::{Place, ones};
use crate::cast::{one, one_mut};

/// The bytes that are loaded to reach a field. They are loaded as one integer for each bit that is
/// set in `len`, so a window of 3 is a `u16` and a `u8`.
#[derive(Clone, Copy)]
struct Window {
    start: usize,
    len: usize,
}

/// One of those integers.
struct Chunk {
    offset: usize,
    /// The integer's share of the value is `integer >> down << up`.
    down: u32,
    up: u32,
    /// The integer's bits that belong to the field.
    mask: u128,
}

impl Window {
    const fn of<P: Position>(writing: bool) -> Self {
        let Place { bit, width, .. } = P::PLACE;
        if P::IN_WORD {
            return Self { start: 0, len: P::ROOM };
        }
        if width == 0 || width > 128 {
            return Self { start: 0, len: 0 };
        }
        let (start, len) = (bit / 8, (bit % 8 + width).div_ceil(8));
        let wide = len.next_power_of_two();
        // One wider load is cheaper than two, but whole bytes are stored without any load.
        if wide > 8 || wide > P::ROOM || (writing && len * 8 == width) {
            return Self { start, len };
        }
        Self { start: if start + wide <= P::ROOM { start } else { P::ROOM - wide }, len: wide }
    }

    const fn chunk(self, size: usize, place: Place) -> Chunk {
        // Larger chunks come first.
        let offset = self.start + (self.len & !(2 * size - 1));
        let (first, end) = (offset as i128 * 8, (offset + size) as i128 * 8);
        let below = if place.big { end - place.bit as i128 - place.width as i128 } else { place.bit as i128 - first };
        let (down, up) = if below >= 0 { (below as u32 % 128, 0) } else { (0, (-below) as u32 % 128) };
        Chunk { offset, down, up, mask: (ones(place.width) >> up << down) & ones(size * 8) }
    }
}

/// The constants of one chunk of one access.
struct Step<P, const WRITING: bool, const SIZE: usize>(P);

impl<P: Position, const WRITING: bool, const SIZE: usize> Step<P, WRITING, SIZE> {
    const USED: bool = Window::of::<P>(WRITING).len & SIZE != 0;
    const CHUNK: Chunk = Window::of::<P>(WRITING).chunk(SIZE, P::PLACE);
}

macro_rules! chunks {
    ($($int:ident $size:literal)*) => {
        /// Reads the field at `P`.
        #[inline(always)]
        pub(crate) const fn read<P: Position>(bytes: &[u8]) -> u128 {
            let mut raw = 0;
            $(if Step::<P, false, $size>::USED {
                let Chunk { offset, down, up, mask } = Step::<P, false, $size>::CHUNK;
                let stored = *one::<[u8; $size]>(bytes, offset);
                let int = if P::PLACE.big { $int::from_be_bytes(stored) } else { $int::from_le_bytes(stored) };
                raw |= (((int & mask as $int) >> down) as u128) << up;
            })*
            if P::MORE {
                raw |= read::<P::Next>(bytes) << P::PLACE.width;
            }
            raw
        }

        /// Writes the lowest bits of `raw` to the field at `P`, and changes no other bit.
        #[inline(always)]
        pub(crate) const fn write<P: Position>(bytes: &mut [u8], raw: u128) {
            $(if Step::<P, true, $size>::USED {
                let Chunk { offset, down, up, mask } = Step::<P, true, $size>::CHUNK;
                let stored = one_mut::<[u8; $size]>(bytes, offset);
                let (mask, share) = (mask as $int, (((raw >> up) as $int) << down) & mask as $int);
                // The new bits are swapped rather than the old, so that only one swap is needed.
                let (mask, share) = if P::PLACE.big { (mask.to_be(), share.to_be()) } else { (mask.to_le(), share.to_le()) };
                *stored = ($int::from_ne_bytes(*stored) & !mask | share).to_ne_bytes();
            })*
            if P::MORE {
                write::<P::Next>(bytes, raw >> P::PLACE.width);
            }
        }
    };
}

chunks!(u128 16 u64 8 u32 4 u16 2 u8 1);
