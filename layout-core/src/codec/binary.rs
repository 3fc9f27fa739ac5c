//! The encodings that find their own end.

use super::{Codec, CodecError};
use crate::layout::Encoding;

/// Seven bits in each byte, the lowest first, and the top bit set in all but the last: DWARF, WebAssembly, Protocol
/// Buffers and MQTT. A signed type is in two's complement.
///
/// It accepts padding up to the most bytes that the type can need, and writes the shortest form.
#[derive(Clone, Copy, Debug)]
pub struct Leb128;

/// A signed number as the [`Leb128`] of 0, 1, 2, 3 for 0, -1, 1, -2: Protocol Buffers' `sint32`, and Avro.
#[derive(Clone, Copy, Debug)]
pub struct ZigZag;

/// As [`Leb128`], but with the highest group first, and unsigned: MIDI, and ASN.1's object identifiers.
#[derive(Clone, Copy, Debug)]
pub struct Vlq;

/// RFC 9000's integer of up to 62 bits: 1, 2, 4 or 8 big-endian bytes, as the top two bits say.
///
/// It accepts any of the four sizes, and writes the shortest.
#[derive(Clone, Copy, Debug)]
pub struct Quic;

const MORE: u8 = 0x80;

/// Writes `count` groups of seven bits.
#[inline]
fn put_groups(buffer: &mut [u8], count: u32, group: impl Fn(u32) -> u8) -> Result<usize, CodecError> {
    let bytes = buffer.get_mut(..count as usize).ok_or(CodecError::OutOfRange)?;
    for (index, byte) in (0..count).zip(bytes) {
        *byte = group(index) & !MORE | if index + 1 < count { MORE } else { 0 };
    }
    Ok(count as usize)
}

macro_rules! integers {
    ($($unsigned:ident $signed:ident,)*) => {$(
        impl Codec<$unsigned> for Leb128 {
            const ENCODING: Option<Encoding> = Some(Encoding::Leb128);

            #[folded]
            fn decode(bytes: &[u8]) -> Result<($unsigned, usize), CodecError> {
                const LAST: u32 = ($unsigned::BITS - 1) / 7;
                let &first = bytes.first().ok_or(CodecError::Incomplete)?;
                if first < MORE {
                    return Ok((first as $unsigned, 1));
                }
                let (mut value, mut index) = ((first & !MORE) as $unsigned, 1);
                loop {
                    let &byte = bytes.get(index as usize).ok_or(CodecError::Incomplete)?;
                    if index == LAST && byte >> ($unsigned::BITS - 7 * LAST) != 0 {
                        return Err(CodecError::OutOfRange);
                    }
                    value |= ((byte & !MORE) as $unsigned) << (7 * index);
                    index += 1;
                    if byte < MORE {
                        return Ok((value, index as usize));
                    }
                }
            }

            #[inline]
            fn encode(value: $unsigned, buffer: &mut [u8]) -> Result<usize, CodecError> {
                put_groups(buffer, (value | 1).ilog2() / 7 + 1, |index| (value >> (7 * index)) as u8)
            }
        }

        impl Codec<$signed> for Leb128 {
            const ENCODING: Option<Encoding> = Some(Encoding::Leb128);

            #[inline]
            fn decode(bytes: &[u8]) -> Result<($signed, usize), CodecError> {
                const LAST: u32 = ($signed::BITS - 1) / 7;
                let (mut value, mut index) = (0, 0);
                loop {
                    let &byte = bytes.get(index as usize).ok_or(CodecError::Incomplete)?;
                    let group = (byte << 1) as i8 >> 1;
                    // The bits that the type has no room for must repeat its sign.
                    if index == LAST && (byte >= MORE || !matches!(group >> ($signed::BITS - 7 * LAST - 1), 0 | -1)) {
                        return Err(CodecError::OutOfRange);
                    }
                    if byte < MORE {
                        return Ok((value | (group as $signed) << (7 * index), index as usize + 1));
                    }
                    value |= ((byte & !MORE) as $signed) << (7 * index);
                    index += 1;
                }
            }

            #[inline]
            fn encode(value: $signed, buffer: &mut [u8]) -> Result<usize, CodecError> {
                let digits = $signed::BITS - if value < 0 { !value } else { value }.leading_zeros();
                put_groups(buffer, digits / 7 + 1, |index| (value >> (7 * index)) as u8)
            }
        }

        impl Codec<$signed> for ZigZag {
            const ENCODING: Option<Encoding> = Some(Encoding::ZigZag);

            #[folded]
            fn decode(bytes: &[u8]) -> Result<($signed, usize), CodecError> {
                let (folded, size): ($unsigned, _) = Leb128::decode(bytes)?;
                Ok(((folded >> 1) as $signed ^ -((folded & 1) as $signed), size))
            }

            #[inline]
            fn encode(value: $signed, buffer: &mut [u8]) -> Result<usize, CodecError> {
                Leb128::encode((value << 1 ^ value >> ($signed::BITS - 1)) as $unsigned, buffer)
            }
        }

        impl Codec<$unsigned> for Vlq {
            const ENCODING: Option<Encoding> = Some(Encoding::Vlq);

            #[inline]
            fn decode(bytes: &[u8]) -> Result<($unsigned, usize), CodecError> {
                let mut value: $unsigned = 0;
                for index in 0..$unsigned::BITS.div_ceil(7) as usize {
                    let &byte = bytes.get(index).ok_or(CodecError::Incomplete)?;
                    value = value.checked_mul(128).ok_or(CodecError::OutOfRange)? | (byte & !MORE) as $unsigned;
                    if byte < MORE {
                        return Ok((value, index + 1));
                    }
                }
                Err(CodecError::OutOfRange)
            }

            #[inline]
            fn encode(value: $unsigned, buffer: &mut [u8]) -> Result<usize, CodecError> {
                let last = (value | 1).ilog2() / 7;
                put_groups(buffer, last + 1, |index| (value >> (7 * (last - index))) as u8)
            }
        }

        impl Codec<$unsigned> for Quic {
            const ENCODING: Option<Encoding> = Some(Encoding::Quic);

            #[inline]
            fn decode(bytes: &[u8]) -> Result<($unsigned, usize), CodecError> {
                let (value, size) = decode_quic(bytes).ok_or(CodecError::Incomplete)?;
                Ok((value.try_into().map_err(|_| CodecError::OutOfRange)?, size))
            }

            #[inline]
            fn encode(value: $unsigned, buffer: &mut [u8]) -> Result<usize, CodecError> {
                encode_quic(value as u128, buffer).ok_or(CodecError::OutOfRange)
            }
        }
    )*};
}

integers!(u8 i8, u16 i16, u32 i32, u64 i64, u128 i128, usize isize,);

#[folded]
fn decode_quic(bytes: &[u8]) -> Option<(u64, usize)> {
    Some(match *bytes.first()? {
        first @ ..0x40 => (first.into(), 1),
        0x40..0x80 => ((u16::from_be_bytes(*bytes.first_chunk()?) & (u16::MAX >> 2)).into(), 2),
        0x80..0xC0 => ((u32::from_be_bytes(*bytes.first_chunk()?) & (u32::MAX >> 2)).into(), 4),
        0xC0.. => (u64::from_be_bytes(*bytes.first_chunk()?) & (u64::MAX >> 2), 8),
    })
}

#[inline]
fn encode_quic(value: u128, buffer: &mut [u8]) -> Option<usize> {
    let class = (0..4_u64).find(|class| value >> ((8 << class) - 2) == 0)?;
    let size = 1 << class;
    let bytes = (value as u64 | class << (8 * size - 2)).to_be_bytes();
    buffer.get_mut(..size)?.copy_from_slice(&bytes[8 - size..]);
    Some(size)
}
