//! Infers alignments. DWARF states only those that the source asks for, and says nothing of packing.

use super::convert::Converter;
use crate::model::Field;

impl Converter<'_> {
    /// The alignment of a number of `size` bytes inside a record.
    pub fn natural_align(&self, size: u64) -> u64 {
        let limit = match self.target.machine {
            Some(83) => 1,             // AVR
            Some(4 | 105) => 2,        // 68000, MSP430
            Some(3) if size < 16 => 4, // x86
            Some(22 | 40) => 8,        // S/390, Arm
            _ => 16,
        };
        if size == 0 { 1 } else { (1 << size.trailing_zeros()).min(limit) }
    }
}

/// The largest alignment that explains a record, given each field, its type's alignment and its type's bits.
pub(super) fn infer(size: u64, fields: &[(Field, u64, u64)]) -> u64 {
    let fits = |pack: u64| {
        let placed = fields.iter().all(|(field, align, unit)| {
            let step = (*align).clamp(1, pack).saturating_mul(8);
            if field.bitfield {
                pack < *align || (field.bit % step).saturating_add(field.width) <= *unit
            } else {
                field.bit.is_multiple_of(step)
            }
        });
        placed && size.is_multiple_of(pack)
    };
    let widest = fields.iter().map(|field| field.1).max().unwrap_or(1);
    (0..32).rev().map(|power| 1 << power).find(|pack| *pack <= widest && fits(*pack)).unwrap_or(1)
}
