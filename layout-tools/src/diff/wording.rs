//! How a report names a field and its place.

use crate::model::Endian;
use crate::model::member::{Member, Place};
use crate::text::{bit_range, counted};

pub(super) fn join(path: &str, name: &str) -> String {
    if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") }
}

/// Where a member starts. Part of a byte is given by the weights of its bits, which mean the same in any order.
pub(super) fn position(member: &Member<'_>) -> String {
    let piece = |place: &Place| {
        let bytes = place.bytes();
        if place.is_whole_bytes() || place.width == 0 {
            return format!("byte {}", bytes.start);
        }
        let bytes_bits = (bytes.end - bytes.start) * 8;
        let low = if place.endian == Endian::Big { bytes_bits - place.bit % 8 - place.width } else { place.bit % 8 };
        let bits = format!("{} {}", if place.width == 1 { "bit" } else { "bits" }, bit_range(low, low + place.width));
        match bytes_bits {
            8 => format!("{bits} of byte {}", bytes.start),
            _ => format!("{bits} of {}-endian bytes {}", place.endian, bit_range(bytes.start, bytes.end)),
        }
    };
    let text = member.pieces.iter().map(piece).collect::<Vec<_>>().join(" and ");
    if member.run == 0 { text } else { format!("{text} after {}", counted(member.run as u64, "variable field")) }
}
