//! Decodes a number with the library's own codec.

use layout_core::codec::{self, CodecError, Decimal, Hex, Leb128, Octal, Quic, Vlq, ZigZag};

use crate::model::{Codec, Type};

fn read<T: TryInto<i128>, C: codec::Codec<T>>(bytes: &[u8]) -> Result<(i128, usize), CodecError> {
    let (number, size) = C::decode(bytes)?;
    Ok((number.try_into().or(Err(CodecError::OutOfRange))?, size))
}

/// The number at the front of the bytes and how many it takes, or why there is none.
pub(super) fn decode(codec: &Codec, bytes: &[u8]) -> Result<(i128, u64), String> {
    let (Type::Int { bits, signed } | Type::Size { bits, signed }) = codec.ty else { return Err(foreign(codec)) };
    macro_rules! by_width {
        ($codec:ty: $($int:ty)*) => {
            match bits {
                $(_ if bits == u64::from(<$int>::BITS) => read::<$int, $codec>(bytes),)*
                _ => return Err(foreign(codec)),
            }
        };
    }
    let decoded = match (codec.name.as_str(), signed) {
        _ if codec.custom => return Err(foreign(codec)),
        ("Leb128", true) => by_width!(Leb128: i8 i16 i32 i64 i128),
        ("ZigZag", true) => by_width!(ZigZag: i8 i16 i32 i64 i128),
        ("Leb128", false) => by_width!(Leb128: u8 u16 u32 u64 u128),
        ("Vlq", false) => by_width!(Vlq: u8 u16 u32 u64 u128),
        ("Quic", false) => by_width!(Quic: u8 u16 u32 u64 u128),
        ("Octal", false) => by_width!(Octal: u8 u16 u32 u64 u128),
        ("Decimal", false) => by_width!(Decimal: u8 u16 u32 u64 u128),
        ("Hex", false) => by_width!(Hex: u8 u16 u32 u64 u128),
        _ => return Err(foreign(codec)),
    };
    decoded
        .map(|(number, size)| (number, size as u64))
        .map_err(|why| format!("cannot be read as {}: {why}", codec.name))
}

fn foreign(codec: &Codec) -> String {
    format!("has the codec `{}`, which only the Rust compiler can run", codec.name)
}
