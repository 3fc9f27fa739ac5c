//! Reading and writing runs of bits.
//!
//! A record is one string of bits. In big-endian numbering bit 0 is the highest bit of byte 0 and a
//! value's highest bit comes first; in little-endian numbering both are the lowest.

pub(crate) mod dynamic;
pub(crate) mod fixed;
pub(crate) mod position;

use crate::layout::{FieldLayout, Kind, Layout};

/// Where a value, or the first element of an array, lies in some bytes.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub(crate) bit: usize,
    /// The width of the value, or of one innermost element.
    pub(crate) width: usize,
    pub(crate) big: bool,
    /// Bits from one element to the next. Negative where a word runs against the bytes' numbering.
    pub(crate) stride: isize,
}

impl Place {
    pub(crate) const fn whole(width: usize, big: bool) -> Self {
        Self { bit: 0, width, big, stride: 0 }
    }

    /// The place of an element. If that is an array too, its own elements hold `step` leaves each.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn element(self, index: usize, step: usize) -> Self {
        let bit = self.bit.wrapping_add(index.wrapping_mul(self.stride as usize));
        Self { bit, stride: self.width.wrapping_mul(step) as isize, ..self }
    }

    /// The place of an innermost element of an array whose outermost ones hold `step` leaves each.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn leaf(self, index: usize, step: usize) -> Self {
        self.element(index / step, 1).element(index % step, 1)
    }
}

/// Maps the bit numbers of one layout onto the bytes that hold it.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The place of the layout as a whole.
    outer: Place,
    /// Whether it is a word whose numbering runs against that of the bytes.
    flipped: bool,
}

impl Frame {
    pub(crate) const fn of(layout: &Layout, outer: Place) -> Self {
        let flipped = match layout.kind {
            Kind::Word { msb0 } => msb0 != outer.big,
            _ => false,
        };
        Self { outer, flipped }
    }

    pub(crate) const fn locate(self, field: &FieldLayout) -> Place {
        self.locate_bits(field, field.bit_offset, field.bit_width)
    }

    pub(crate) const fn locate_piece(self, field: &FieldLayout, index: usize) -> Place {
        let piece = field.pieces[index];
        self.locate_bits(field, piece.start, piece.end.wrapping_sub(piece.start))
    }

    // Wrapping, since a faulty description gets here too and has an error of its own.
    const fn locate_bits(self, field: &FieldLayout, bit: u64, width: u64) -> Place {
        let (mut bit, width, mut stride) = (bit as usize, width as usize, field.stride as isize);
        if self.flipped {
            bit = self.outer.width.wrapping_sub(bit).wrapping_sub(width);
            stride = stride.wrapping_neg();
        }
        let big = match field.endian {
            Some(endian) => endian.is_big(),
            None => self.outer.big,
        };
        Place { bit: self.outer.bit.wrapping_add(bit), width, big, stride }
    }

    /// The bits of a scalar field, with its pieces joined.
    pub(crate) const fn read(self, field: &FieldLayout, bytes: &[u8]) -> u128 {
        if field.pieces.is_empty() {
            return dynamic::read(bytes, self.locate(field));
        }
        let (mut raw, mut filled, mut index) = (0, 0, 0);
        while index < field.pieces.len() {
            let place = self.locate_piece(field, index);
            raw |= dynamic::read(bytes, place) << filled;
            filled += place.width;
            index += 1;
        }
        raw
    }

    /// Writes the lowest bits of `raw` to a scalar field.
    pub(crate) const fn write(self, field: &FieldLayout, bytes: &mut [u8], mut raw: u128) {
        if field.pieces.is_empty() {
            return dynamic::write(bytes, self.locate(field), raw);
        }
        let mut index = 0;
        while index < field.pieces.len() {
            let place = self.locate_piece(field, index);
            dynamic::write(bytes, place, raw);
            raw >>= place.width % 128;
            index += 1;
        }
    }
}

/// The lowest `width` bits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn ones(width: usize) -> u128 {
    if width >= 128 { u128::MAX } else { (1 << width) - 1 }
}
