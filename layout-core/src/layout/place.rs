//! Where a value lies in some bytes.
//!
//! A record is one string of bits. In big-endian numbering bit 0 is the highest bit of byte 0 and a
//! value's highest bit comes first; in little-endian numbering both are the lowest.

use super::{FieldLayout, Kind, Layout};
use crate::order::Endian;

/// Where a value, or the first element of an array, lies in some bytes.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub(crate) bit: usize,
    /// The width of the value, or of one innermost element.
    pub(crate) width: usize,
    pub(crate) big: bool,
    /// Bits from one element to the next. Negative where a word runs against the bytes' numbering.
    pub(crate) stride: isize,
    /// Whether a word lies here whose numbering runs against that of the bytes.
    pub(crate) flipped: bool,
}

// Sums wrap, since a faulty description gets here too and has an error of its own.
impl Place {
    /// The first `width` bits.
    #[inline]
    pub(crate) const fn whole(width: usize, big: bool) -> Self {
        Self { bit: 0, width, big, stride: 0, flipped: false }
    }

    /// The lowest `width` bits of a native integer of `size` bytes.
    #[inline]
    pub(crate) const fn in_integer(width: usize, size: usize) -> Self {
        let big = Endian::NATIVE.is_big();
        Self { bit: if big { (size * 8).wrapping_sub(width) } else { 0 }, ..Self::whole(width, big) }
    }

    /// Where a word lies in the native integer that holds it.
    #[inline]
    pub(crate) const fn of_word(word: &Layout) -> Self {
        Self::in_integer(word.bits as usize, word.size.next_power_of_two())
    }

    /// The place of an element. If that is an array too, its own elements hold `step` leaves each.
    #[folded]
    pub(crate) const fn element(self, index: usize, step: usize) -> Self {
        let bit = self.bit.wrapping_add(index.wrapping_mul(self.stride as usize));
        Self { bit, stride: self.width.wrapping_mul(step) as isize, ..self }
    }

    /// The place of an innermost element of an array whose outermost ones hold `step` leaves each.
    #[folded]
    pub(crate) const fn leaf(self, index: usize, step: usize) -> Self {
        self.element(index / step, 1).element(index % step, 1)
    }

    /// The same place, from which the fields of the `layout` that lies here can be found.
    #[inline]
    pub(crate) const fn holding(self, layout: &Layout) -> Self {
        let flipped = match layout.kind {
            Kind::Word { msb0 } => msb0 != self.big,
            // Its variants start at its first bit, as the word that holds it counts.
            Kind::Tagged => self.flipped,
            _ => false,
        };
        Self { flipped, ..self }
    }

    /// The place of a field of the layout that this is [`holding`](Self::holding).
    #[inline]
    pub(crate) const fn field(self, field: &FieldLayout) -> Self {
        self.bits_of(field, field.bit_offset, field.bit_width)
    }

    /// The place of one piece of such a field.
    #[inline]
    pub(crate) const fn piece(self, field: &FieldLayout, index: usize) -> Self {
        let piece = field.pieces[index];
        self.bits_of(field, piece.start, piece.end.wrapping_sub(piece.start))
    }

    #[inline]
    const fn bits_of(self, field: &FieldLayout, bit: u64, width: u64) -> Self {
        let (mut bit, width, mut stride) = (bit as usize, width as usize, field.stride as isize);
        if self.flipped {
            bit = self.width.wrapping_sub(bit).wrapping_sub(width);
            stride = stride.wrapping_neg();
        }
        let big = match field.endian {
            Some(endian) => matches!(endian, Endian::Big),
            None => self.big,
        };
        Self { bit: self.bit.wrapping_add(bit), width, big, stride, flipped: self.flipped }
    }
}
