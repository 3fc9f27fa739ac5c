//! `==` and `Hash` for any bytes, driven by their layout: padding and reserved bits take no part.

use core::hash::Hasher;

use crate::layout::{Kind, Layout, Place, Type};

/// The bytes that one [`Mask`] covers. A record no larger gets its mask at compile time.
pub(crate) const WINDOW: usize = 128;

/// Which bits count, in the bytes from `start` on.
pub(crate) struct Mask {
    start: usize,
    pub bits: [u8; WINDOW],
}

impl Mask {
    /// The mask of one run of `layout`. `bytes` is read only for the tags of tagged unions.
    pub(crate) const fn of_run(layout: &Layout, run: usize, outer: Place, bytes: &[u8], start: usize) -> Self {
        let mut mask = Self { start, bits: [0; WINDOW] };
        mask.add_fields(layout, run, outer, bytes);
        mask
    }

    pub(crate) const fn of_value(ty: &Type, place: Place, bytes: &[u8], start: usize) -> Self {
        let mut mask = Self { start, bits: [0; WINDOW] };
        mask.add_value(ty, place, bytes);
        mask
    }

    const fn add_fields(&mut self, layout: &Layout, run: usize, outer: Place, bytes: &[u8]) {
        let mut fields = layout.fields;
        while let [field, later @ ..] = fields {
            fields = later;
            if field.run != run || !layout.walks(field) {
                continue;
            }
            let place = outer.field(field);
            if let (Some(union), Some(tag)) = (field.ty.layout(), layout.tag_of(field, outer, bytes)) {
                match union.variant(tag) {
                    Some(variant) => self.add_value(&variant.ty, place.holding(union).field(variant), bytes),
                    None => self.add_bits(place),
                }
            } else if field.pieces.is_empty() {
                self.add_value(&field.ty, place, bytes);
            }
            let mut piece = 0;
            while piece < field.pieces.len() {
                self.add_bits(outer.piece(field, piece));
                piece += 1;
            }
        }
    }

    const fn add_value(&mut self, ty: &Type, place: Place, bytes: &[u8]) {
        match *ty {
            Type::Ordered { ty, endian, .. } => self.add_value(ty, Place { big: endian.is_big(), ..place }, bytes),
            Type::Array { element, len } if place.stride != 0 => {
                // Only the elements that touch the window are visited, so a long array takes linear time.
                let (mut index, mut end) = (0, len);
                if place.stride > 0 {
                    let stride = place.stride as usize;
                    index = (self.start * 8).saturating_sub(place.bit) / stride;
                    let past = ((self.start + WINDOW) * 8).saturating_sub(place.bit).div_ceil(stride);
                    end = if past < len { past } else { len };
                }
                while index < end {
                    self.add_value(element, place.element(index, element.step()), bytes);
                    index += 1;
                }
            }
            Type::Array { .. } => {}
            Type::Described(layout) if !layout.facts.dense && !matches!(layout.kind, Kind::Enum { .. }) => {
                self.add_fields(layout, 0, place.holding(layout), bytes);
            }
            _ => self.add_bits(place),
        }
    }

    const fn add_bits(&mut self, place: Place) {
        let (low, high) = (self.start * 8, (self.start + WINDOW) * 8);
        let mut bit = if place.bit > low { place.bit } else { low };
        let end = if place.bit + place.width < high { place.bit + place.width } else { high };
        while bit < end {
            let room = 8 - bit % 8;
            let count = if end - bit < room { end - bit } else { room };
            let shift = if place.big { room - count } else { bit % 8 };
            self.bits[bit / 8 - self.start] |= (0xFF >> (8 - count)) << shift;
            bit += count;
        }
    }

    /// Whether the bits that count are equal.
    #[inline]
    pub(crate) fn same(&self, left: &[u8], right: &[u8]) -> bool {
        let pairs = left[self.start..].iter().zip(&right[self.start..]);
        pairs.zip(&self.bits).fold(0, |differing, ((a, b), mask)| differing | (a ^ b) & mask) == 0
    }

    /// Hashes the bits that count.
    #[inline]
    pub(crate) fn hash(&self, bytes: &[u8], state: &mut impl Hasher) {
        let (bytes, mut kept) = (&bytes[self.start..], self.bits);
        kept.iter_mut().zip(bytes).for_each(|(mask, byte)| *mask &= byte);
        state.write(&kept[..bytes.len().min(WINDOW)]);
    }
}

/// Where each window of `bytes` starts.
pub(crate) fn windows(bytes: &[u8]) -> impl Iterator<Item = usize> {
    (0..bytes.len()).step_by(WINDOW)
}
