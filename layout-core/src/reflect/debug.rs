//! `Debug` for any bytes, driven by their layout.

use core::fmt::{self, Debug, Formatter, Write};

use super::seen::{Number, Seen, Shown};
use crate::layout::Type;

impl Debug for Shown<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.seen().fmt(f)
    }
}

impl Debug for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsigned(number) => number.fmt(f),
            // `{:x?}` shows as many digits of a negative number as its type has.
            Self::Signed(number, ..=8) => (*number as i8).fmt(f),
            Self::Signed(number, ..=16) => (*number as i16).fmt(f),
            Self::Signed(number, ..=32) => (*number as i32).fmt(f),
            Self::Signed(number, ..=64) => (*number as i64).fmt(f),
            Self::Signed(number, _) => number.fmt(f),
        }
    }
}

impl Debug for Seen<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Unit => ().fmt(f),
            Self::Bool(bits) => (bits != 0).fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::F32(number) => number.fmt(f),
            Self::F64(number) => number.fmt(f),
            Self::Pointer(address) => write!(f, "{address:#x}"),
            Self::Named(name) | Self::Variant(name, Shown { ty: Type::Unit, .. }) => f.write_str(name),
            Self::Unnamed(name, number) => f.debug_tuple(name).field(&number).finish(),
            Self::Ipv4(address) => address.fmt(f),
            Self::Ipv6(address) => address.fmt(f),
            Self::Text(bytes) => debug_text(bytes, f),
            Self::Array(first, len) => f.debug_list().entries(first.elements(len)).finish(),
            Self::Fields(fields) => {
                let mut out = f.debug_struct(fields.layout.name);
                fields.each(&mut |name, value| _ = out.field(name, &value));
                out.finish()
            }
            Self::Variant(name, payload) => f.debug_tuple(name).field(&payload).finish(),
            Self::UnknownBits(tag, bits) => f.debug_struct("Unknown").field("tag", &tag).field("bits", &bits).finish(),
            Self::Unknown(tag, bytes) => f.debug_struct("Unknown").field("tag", &tag).field("bytes", &bytes).finish(),
        }
    }
}

pub(crate) const fn before_nul(bytes: &[u8]) -> &[u8] {
    let mut len = 0;
    while len < bytes.len() && bytes[len] != 0 {
        len += 1;
    }
    bytes.split_at(len).0
}

/// Quotes the text before the first NUL, with `\xNN` for bytes that are not UTF-8.
pub(crate) fn debug_text(bytes: &[u8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_char('"')?;
    for chunk in before_nul(bytes).utf8_chunks() {
        write!(f, "{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())?;
    }
    f.write_char('"')
}
