//! Reads one value and spells it.

use std::net::{Ipv4Addr, Ipv6Addr};
use std::ops::Range;

use crate::model::member::Member;
use crate::model::{Kind, Type};

/// These bytes, or none if the data ends first.
pub(super) fn slice<'a>(bytes: &'a [u8], range: &Range<u64>) -> &'a [u8] {
    let range = usize::try_from(range.start).ok().zip(usize::try_from(range.end).ok());
    range.and_then(|(start, end)| bytes.get(start..end)).unwrap_or_default()
}

/// A number in decimal, and in hex where that differs.
pub(super) fn integer(number: i128, is_signed: bool) -> String {
    match number as u128 {
        raw if is_signed || raw < 10 => number.to_string(),
        raw => format!("{raw} ({raw:#x})"),
    }
}

/// The bits of a number, or `None` if the data ends first.
pub(super) fn raw(member: &Member<'_>, bytes: &[u8]) -> Option<u128> {
    member.bits().take(128).enumerate().try_fold(0, |raw, (index, bit)| {
        let byte = bytes.get(usize::try_from(bit / 8).ok()?)?;
        Some(raw | u128::from(byte >> (bit % 8) & 1) << index)
    })
}

/// The number, with its sign.
pub(super) fn number(member: &Member<'_>, bytes: &[u8]) -> Option<i128> {
    let (raw, spare) = (raw(member, bytes)?, 128 - member.place.width.clamp(1, 128));
    Some(if member.is_signed() { (raw << spare) as i128 >> spare } else { raw as i128 })
}

/// Text in quotes, less the NULs at its end. Nothing in it can act on a terminal.
pub(super) fn quoted(bytes: &[u8]) -> String {
    let end = bytes.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1);
    let chunks = bytes[..end]
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii()));
    format!("\"{}\"", chunks.collect::<String>())
}

/// Bytes of no known meaning: as text if they look like it, else by their number.
pub(super) fn blob(bytes: &[u8]) -> String {
    let text = &bytes[..bytes.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1)];
    if text.len() > 1 && text.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        quoted(bytes)
    } else {
        format!("({})", crate::text::counted(bytes.len() as u64, "byte"))
    }
}

/// A value that is not an array and has no fields to list. `own` is the bytes that it touches.
pub(super) fn spell(member: &Member<'_>, bytes: &[u8], own: &[u8]) -> String {
    let (raw, number) = (raw(member, bytes).unwrap_or(0), number(member, bytes).unwrap_or(0));
    let digits = if member.is_signed() { number.to_string() } else { raw.to_string() };
    match (member.leaf, member.named) {
        (_, Some(named)) if named.kind == Kind::Enum => match named.values.iter().find(|value| value.1 == number) {
            Some((name, _)) => format!("{name} ({digits})"),
            None => format!("{} ({digits})", named.other.as_deref().unwrap_or("unknown")),
        },
        (Type::Pointer { .. }, _) | (_, Some(_)) => format!("{raw:#x}"),
        (Type::Bool, _) => (raw != 0).to_string(),
        (Type::Float(32), _) => format!("{:?}", f32::from_bits(raw as u32)),
        (Type::Float(64), _) => format!("{:?}", f64::from_bits(raw as u64)),
        (Type::Char { .. }, _) if member.place.width == 8 => format!("{digits} ('{}')", (raw as u8).escape_ascii()),
        (Type::Str(_), _) => quoted(own),
        (Type::Ipv4, _) => <[u8; 4]>::try_from(own).map_or_else(|_| blob(own), |own| Ipv4Addr::from(own).to_string()),
        (Type::Ipv6, _) => <[u8; 16]>::try_from(own).map_or_else(|_| blob(own), |own| Ipv6Addr::from(own).to_string()),
        (Type::Unit, _) => "()".into(),
        (Type::Int { .. } | Type::Size { .. } | Type::Char { .. }, _) => integer(number, member.is_signed()),
        _ => blob(own),
    }
}
