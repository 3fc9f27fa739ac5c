//! Bit access at a position known at run time: array elements, and whatever a layout drives.

use super::{Place, ones};
use crate::cast::{one, one_mut};

/// How many of the bits from `bit` to `end` are in the first byte, and how many lie below them there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn share_of_byte(bit: usize, end: usize, big: bool) -> (usize, usize) {
    let room = 8 - bit % 8;
    let count = if end - bit < room { end - bit } else { room };
    (count, if big { room - count } else { bit % 8 })
}

/// Reads up to 128 bits, a byte at a time.
pub(crate) const fn read(bytes: &[u8], place: Place) -> u128 {
    let (mut raw, mut bit, end) = (0, place.bit, place.bit + place.width);
    while bit < end {
        let (count, shift) = share_of_byte(bit, end, place.big);
        let share = (bytes[bit / 8] >> shift) & (0xFF >> (8 - count));
        raw |= (share as u128) << if place.big { end - bit - count } else { bit - place.bit };
        bit += count;
    }
    raw
}

/// Writes the lowest bits of `raw`, a byte at a time.
pub(crate) const fn write(bytes: &mut [u8], place: Place, raw: u128) {
    let (mut bit, end) = (place.bit, place.bit + place.width);
    while bit < end {
        let (count, shift) = share_of_byte(bit, end, place.big);
        let share = (raw >> if place.big { end - bit - count } else { bit - place.bit }) as u8;
        let mask = (0xFF >> (8 - count)) << shift;
        bytes[bit / 8] = bytes[bit / 8] & !mask | (share << shift) & mask;
        bit += count;
    }
}

/// The number that `width` bits stand for.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn extend(raw: u128, width: usize, signed: bool) -> i128 {
    let spare = 128_usize.saturating_sub(width) % 128;
    if signed { ((raw << spare) as i128) >> spare } else { raw as i128 }
}

/// Whether `width` bits can hold the number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn fits(value: i128, width: usize, signed: bool) -> bool {
    extend(value as u128 & ones(width), width, signed) == value
}

/// The offset and size of one integer that holds the whole place, and how many of its bits lie
/// below the value. The size is 0 if there is none.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn container(place: Place, word: usize) -> (usize, usize, usize) {
    let (offset, size) = if word != 0 {
        (0, word)
    } else if place.bit % 8 + place.width <= 8 {
        (place.bit / 8, 1)
    } else if place.bit % 8 == 0 && place.width % 8 == 0 {
        (place.bit / 8, place.width / 8)
    } else {
        return (0, 0, 0);
    };
    let before = if word != 0 { place.bit } else { place.bit % 8 };
    (offset, size, if place.big { size * 8 - before - place.width } else { before })
}

macro_rules! containers {
    ($($int:ident $size:literal)*) => {
        /// Like [`read`], with one load where the width and alignment allow it. Those are constants
        /// once the caller is inlined, so one arm remains.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(crate) const fn read_quickly(bytes: &[u8], place: Place, word: usize) -> u128 {
            match container(place, word) {
                $((offset, $size, below) => {
                    let stored = *one::<[u8; $size]>(bytes, offset);
                    let int = if place.big { $int::from_be_bytes(stored) } else { $int::from_le_bytes(stored) };
                    ((int >> below) & ones(place.width) as $int) as u128
                })*
                _ => read(bytes, place),
            }
        }

        /// Like [`write`], with one store where the width and alignment allow it.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(crate) const fn write_quickly(bytes: &mut [u8], place: Place, word: usize, raw: u128) {
            match container(place, word) {
                $((offset, $size, below) => {
                    let stored = one_mut::<[u8; $size]>(bytes, offset);
                    let old = if place.big { $int::from_be_bytes(*stored) } else { $int::from_le_bytes(*stored) };
                    let mask = ones(place.width) as $int;
                    let new = old & !(mask << below) | (raw as $int & mask) << below;
                    *stored = if place.big { new.to_be_bytes() } else { new.to_le_bytes() };
                })*
                _ => write(bytes, place, raw),
            }
        }
    };
}

containers!(u8 1 u16 2 u32 4 u64 8 u128 16);

#[cfg(test)]
mod tests {
    use super::*;

    /// The byte and mask of bit `index` of the value, where 0 is its lowest.
    fn reference(place: Place, index: usize) -> (usize, u8) {
        if place.big {
            let bit = place.bit + place.width - 1 - index;
            (bit / 8, 0x80 >> (bit % 8))
        } else {
            ((place.bit + index) / 8, 1 << ((place.bit + index) % 8))
        }
    }

    #[test]
    fn every_offset_width_and_order_agrees_with_one_bit_at_a_time() {
        let mut seed = 0x2545_F491_4F6C_DD1D_u64;
        let mut next = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (seed >> 56) as u8
        };
        for (bit, width) in (0..24).flat_map(|bit| (1..=128).map(move |width| (bit, width))) {
            for big in [false, true, false, true] {
                let place = Place { bit, width, big, stride: 0 };
                let before: [u8; 19] = core::array::from_fn(|_| next());
                let value = u128::from_le_bytes(core::array::from_fn(|_| next()));
                let (mut old, mut after) = (0, before);
                for index in 0..width {
                    let (byte, mask) = reference(place, index);
                    old |= u128::from(before[byte] & mask != 0) << index;
                    after[byte] = after[byte] & !mask | if value >> index & 1 == 1 { mask } else { 0 };
                }
                assert_eq!(read(&before, place), old, "{place:?}");
                let mut bytes = before;
                write(&mut bytes, place, value);
                assert_eq!(bytes, after, "{place:?}");
                for word in [0, 1, 2, 4, 8, 16].into_iter().filter(|word| *word == 0 || bit + width <= word * 8) {
                    assert_eq!(read_quickly(&before, place, word), old, "{place:?} in {word}");
                    let mut bytes = before;
                    write_quickly(&mut bytes, place, word, value);
                    assert_eq!(bytes, after, "{place:?} in {word}");
                }
            }
        }
    }
}
