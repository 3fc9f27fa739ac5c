//! Bit access at a position known at compile time: load, shift, mask, swap.
//!
//! There are no loops, which `opt-level = "z"` would leave rolled, and every branch tests a
//! constant. Values travel as `u128`, and the optimiser narrows that to the field's own type.

use super::position::Position;
use super::{Place, ones};
use crate::cast::{one, one_mut};

/// Whether the target lacks unaligned loads, so that a few bytes are best changed one by one.
/// Armv6-M has no `cfg` of its own, but is the Arm without atomics. `--cfg layout_bytewise` lets a
/// host run the tests this way.
const BYTEWISE: bool = cfg!(any(not(target_has_atomic = "32"), target_arch = "riscv32", layout_bytewise));

/// The bytes that are loaded to reach a field. They are loaded as one integer for each bit that is
/// set in `len`, so a window of 3 is a `u16` and a `u8`; or else one by one.
#[derive(Clone, Copy)]
struct Window {
    start: usize,
    len: usize,
    bytewise: bool,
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
        let Place { bit, width, big, .. } = P::PLACE;
        if P::IN_WORD {
            return Self { start: 0, len: P::ROOM, bytewise: false };
        }
        let (start, len) = if width == 0 || width > 128 { (0, 0) } else { (bit / 8, (bit % 8 + width).div_ceil(8)) };
        let (wide, is_whole) = (len.next_power_of_two(), len * 8 == width);
        // One wider load is cheaper than two, but whole bytes are stored without any load.
        if len == 0 || wide > 8 || wide > P::ROOM || (writing && (is_whole || BYTEWISE)) {
            return Self { start, len, bytewise: BYTEWISE && !is_whole && len <= 4 };
        }
        // A value at the top of the integer needs only a shift, and an unsigned one at the bottom only a mask.
        let (at_first, at_last) = (bit % 8 == 0, (bit + width) % 8 == 0);
        let (at_top, at_bottom) = if big { (at_first, at_last) } else { (at_last, at_first) };
        let to_top = at_top || !at_bottom || P::FIELD.ty.is_signed();
        let backwards = start + wide > P::ROOM || (to_top != big && start + len >= wide);
        Self { start: if backwards { (start + len).saturating_sub(wide) } else { start }, len: wide, bytewise: false }
    }

    const fn chunk(self, size: usize, index: usize, place: Place) -> Chunk {
        // Larger chunks come first.
        let offset = self.start + if self.bytewise { index } else { self.len & !(2 * size - 1) };
        let (first, end) = (offset as i128 * 8, (offset + size) as i128 * 8);
        let below = if place.big { end - place.bit as i128 - place.width as i128 } else { place.bit as i128 - first };
        let (down, up) = if below >= 0 { (below as u32 % 128, 0) } else { (0, (-below) as u32 % 128) };
        Chunk { offset, down, up, mask: (ones(place.width) >> up << down) & ones(size * 8) }
    }
}

/// The constants of one chunk of one access. `INDEX` counts the bytes of a bytewise one.
struct Step<P, const WRITING: bool, const SIZE: usize, const INDEX: usize>(P);

impl<P: Position, const WRITING: bool, const SIZE: usize, const INDEX: usize> Step<P, WRITING, SIZE, INDEX> {
    const USED: bool = match Access::<P, WRITING>::WINDOW {
        Window { bytewise: true, len, .. } => SIZE == 1 && INDEX < len,
        Window { len, .. } => INDEX == 0 && len & SIZE != 0,
    };
    const CHUNK: Chunk = Access::<P, WRITING>::WINDOW.chunk(SIZE, INDEX, P::PLACE);
}

struct Access<P, const WRITING: bool>(P);

impl<P: Position, const WRITING: bool> Access<P, WRITING> {
    const WINDOW: Window = Window::of::<P>(WRITING);
    const IS_SINGLE: bool = Self::WINDOW.len.is_power_of_two() && !Self::WINDOW.bytewise && !P::MORE;
}

macro_rules! chunks {
    ($($int:ident $signed:ident $size:literal $index:literal,)*) => {
        /// Reads the field at `P`.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(crate) const fn read<P: Position>(bytes: &[u8]) -> u128 {
            let mut raw = 0;
            $(if Step::<P, false, $size, $index>::USED {
                let Chunk { offset, down, up, mask } = Step::<P, false, $size, $index>::CHUNK;
                let stored = *one::<[u8; $size]>(bytes, offset);
                let int = if P::PLACE.big { $int::from_be_bytes(stored) } else { $int::from_le_bytes(stored) };
                raw |= (((int >> down) & (mask as $int >> down)) as u128) << up;
            })*
            if P::MORE {
                raw |= read::<P::Next>(bytes) << P::PLACE.width;
            }
            raw
        }

        /// Reads a signed field, with its sign carried to all 128 bits, if it lies in one integer.
        /// That takes two shifts and no mask.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(crate) const fn read_signed<P: Position>(bytes: &[u8]) -> Option<u128> {
            $(if const { Step::<P, false, $size, $index>::USED && Access::<P, false>::IS_SINGLE } {
                let Chunk { offset, down, mask, .. } = Step::<P, false, $size, $index>::CHUNK;
                let stored = *one::<[u8; $size]>(bytes, offset);
                let int = if P::PLACE.big { $signed::from_be_bytes(stored) } else { $signed::from_le_bytes(stored) };
                let above = (mask as $int).leading_zeros();
                return Some(((int << above) >> (above + down)) as u128);
            })*
            None
        }

        /// Writes the lowest bits of `raw` to the field at `P`, and changes no other bit.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(crate) const fn write<P: Position>(bytes: &mut [u8], raw: u128) {
            $(if Step::<P, true, $size, $index>::USED {
                let Chunk { offset, down, up, mask } = Step::<P, true, $size, $index>::CHUNK;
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

#[cfg(all(target_has_atomic = "32", not(target_arch = "riscv32"), not(layout_bytewise)))]
chunks!(u128 i128 16 0, u64 i64 8 0, u32 i32 4 0, u16 i16 2 0, u8 i8 1 0,);
#[cfg(any(not(target_has_atomic = "32"), target_arch = "riscv32", layout_bytewise))]
chunks!(u128 i128 16 0, u64 i64 8 0, u32 i32 4 0, u16 i16 2 0, u8 i8 1 0, u8 i8 1 1, u8 i8 1 2, u8 i8 1 3,);
