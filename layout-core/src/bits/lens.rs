//! [`Lens`]: a place, with the load that reaches it best.

use super::window::{BYTEWISE, Window};
use crate::error::Label;
use crate::layout::Place;

/// All that an accessor knows of its field: where it lies, how it is best loaded, and what errors call it.
#[derive(Clone, Copy)]
pub struct Lens {
    window: Window,
    /// Bits from one element to the next.
    stride: isize,
    /// The size of the integer that is loaded for reading, and for writing. 0 where it takes several.
    pub(super) read_size: u8,
    write_size: u8,
    /// Whether the bytes are one native integer, which is loaded whole.
    in_word: bool,
    /// What errors call it.
    pub label: &'static Label,
    /// The message of the setter's panic.
    pub(super) refusal: &'static str,
}

impl Lens {
    /// The lens that loads the bytes of this place and no others.
    #[folded]
    pub(crate) const fn exact(Place { bit, width, big, stride, .. }: Place, label: &'static Label) -> Self {
        let len = if width > 128 { 0 } else { (bit % 8 + width).div_ceil(8) };
        let size = if width != 0 && matches!(len, 1 | 2 | 4 | 8 | 16) { len as u8 } else { 0 };
        let write_size = if BYTEWISE && size > 1 && len * 8 != width { 0 } else { size };
        let window = Window { start: bit / 8, bit: bit % 8, width, big };
        Self { window, stride, read_size: size, write_size, in_word: false, label, refusal: "" }
    }

    /// The same, for code that has no errors.
    #[folded]
    pub(crate) const fn unnamed(place: Place) -> Self {
        Self::exact(place, &Label::NONE)
    }

    /// The lens of a place in a native integer of `size` bytes.
    #[folded]
    pub(crate) const fn in_word(
        Place { bit, width, big, stride, .. }: Place,
        size: usize,
        label: &'static Label,
    ) -> Self {
        let (window, size) = (Window { start: 0, bit, width, big }, size as u8);
        Self { window, stride, read_size: size, write_size: size, in_word: true, label, refusal: "" }
    }

    /// Loads 3, 5, 6 or 7 bytes together with their neighbours, if the first `room` bytes have enough of those.
    #[inline]
    pub(crate) const fn widened(mut self, room: usize, signed: bool) -> Self {
        let Window { start, bit, width, big } = self.window;
        if self.read_size != 0 || width == 0 || width > 64 - bit {
            return self;
        }
        let len = (bit + width).div_ceil(8);
        let wide = len.next_power_of_two();
        if wide > room {
            return self;
        }
        // A value at the top of the integer needs only a shift, and an unsigned one at the bottom only a mask.
        let (at_first, at_last) = (bit == 0, (bit + width) % 8 == 0);
        let (at_top, at_bottom) = if big { (at_first, at_last) } else { (at_last, at_first) };
        let to_top = at_top || !at_bottom || signed;
        if start + wide > room || (to_top != big && start + len >= wide) {
            self.window.start = (start + len).saturating_sub(wide);
            self.window.bit += (start - self.window.start) * 8;
        }
        // One wider load is cheaper than two, but whole bytes are stored without any load.
        self.read_size = wide as u8;
        self.write_size = if BYTEWISE || len * 8 == width { 0 } else { wide as u8 };
        self
    }

    /// The lens of an element. If that is an array too, its own elements hold `step` leaves each.
    #[folded]
    #[must_use]
    pub const fn element(&self, index: usize, step: usize) -> Self {
        let Window { start, bit, width, big } = self.window;
        let mut element = Self { stride: width.wrapping_mul(step) as isize, ..*self };
        if self.in_word {
            element.window.bit = bit.wrapping_add(index.wrapping_mul(self.stride as usize));
        } else if self.stride % 8 == 0 {
            // The offset stays a plain multiple of the index, which the optimiser folds into an address.
            element.window.start = start.wrapping_add(index.wrapping_mul((self.stride / 8) as usize));
        } else {
            let bit = bit.wrapping_add(index.wrapping_mul(self.stride as usize));
            element.window =
                Window { start: start.wrapping_add((bit as isize >> 3) as usize), bit: bit % 8, width, big };
            element.read_size = (bit % 8 + width <= 8) as u8;
            element.write_size = element.read_size;
        }
        element
    }

    /// The lens of an innermost element of an array whose outermost ones hold `step` leaves each.
    #[folded]
    pub(crate) const fn leaf(&self, index: usize, step: usize) -> Self {
        self.element(index / step, 1).element(index % step, 1)
    }

    /// The byte that holds the first bit.
    #[folded]
    pub(crate) const fn offset(&self) -> usize {
        self.window.start + self.window.bit / 8
    }

    /// The width of the value, or of one innermost element.
    #[inline(always)]
    pub(crate) const fn width(&self) -> usize {
        self.window.width
    }

    /// Reads the bits, and carries a sign to all 128.
    #[inline(always)]
    pub(crate) const fn read(&self, bytes: &[u8], signed: bool) -> u128 {
        match self.read_size {
            0 => self.window.load_parts(bytes, signed),
            size => self.window.load(size, bytes, signed),
        }
    }

    /// Writes the lowest bits of `raw`, and changes no other bit.
    #[inline(always)]
    pub(crate) const fn write(&self, bytes: &mut [u8], raw: u128) {
        match self.write_size {
            0 => self.window.store_parts(bytes, raw),
            size => self.window.store(size, bytes, raw),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::width::extend;

    /// The byte and mask of bit `index` of the value, where 0 is its lowest.
    fn reference(place: Place, index: usize) -> (usize, u8) {
        if place.big {
            let bit = place.bit + place.width - 1 - index;
            (bit / 8, 0x80 >> (bit % 8))
        } else {
            ((place.bit + index) / 8, 1 << ((place.bit + index) % 8))
        }
    }

    fn check(lens: Lens, place: Place, before: &[u8], value: u128) {
        let (mut old, mut expected, mut bytes) = (0, [0; 32], [0; 32]);
        let (expected, bytes) = (&mut expected[..before.len()], &mut bytes[..before.len()]);
        expected.copy_from_slice(before);
        bytes.copy_from_slice(before);
        for index in 0..place.width {
            let (byte, mask) = reference(place, index);
            old |= u128::from(before[byte] & mask != 0) << index;
            expected[byte] = expected[byte] & !mask | if value >> index & 1 == 1 { mask } else { 0 };
        }
        assert_eq!(lens.read(before, false), old, "{place:?}");
        assert_eq!(lens.read(before, true) as i128, extend(old, place.width, true), "{place:?}");
        lens.write(bytes, value);
        assert_eq!(bytes, expected, "{place:?}");
    }

    #[test]
    fn every_offset_width_and_order_agrees_with_one_bit_at_a_time() {
        let mut seed = 0x2545_F491_4F6C_DD1D_u64;
        let mut next = || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (seed >> 56) as u8
        };
        for (bit, width) in (0..40).flat_map(|bit| (1..=128).map(move |width| (bit, width))) {
            for (big, signed) in [(false, false), (true, false), (false, true), (true, true)] {
                let place = Place { bit, ..Place::whole(width, big) };
                let before: [u8; 32] = core::array::from_fn(|_| next());
                let (value, end) = (u128::from_le_bytes(core::array::from_fn(|_| next())), (bit + width).div_ceil(8));
                check(Lens::unnamed(place), place, &before[..end], value);
                for room in [end, end + 1, end + 3] {
                    check(Lens::unnamed(place).widened(room, signed), place, &before[..room], value);
                }
                for size in [1, 2, 4, 8, 16].into_iter().filter(|size| end <= *size) {
                    check(Lens::in_word(place, size, &Label::NONE), place, &before[..size], value);
                }
                for stride in [-13, -8, 3, 16] {
                    let first = Place { bit: bit + 40, stride, ..place };
                    check(Lens::unnamed(first).element(3, 1), first.element(3, 1), &before, value);
                }
            }
        }
    }
}
