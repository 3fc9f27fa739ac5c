//! Digits that fill their field.

use super::{Codec, CodecError};
use crate::layout::Encoding;

/// Octal digits, as in TAR. It reads as [`Decimal`] does, and writes one NUL after the digits if there is room.
#[derive(Clone, Copy, Debug)]
pub struct Octal;

/// Decimal digits without a sign, as in `ar`.
///
/// It accepts leading spaces, and trailing spaces or NULs, and reads a blank field as 0. It writes leading zeros.
#[derive(Clone, Copy, Debug)]
pub struct Decimal;

/// Hexadecimal digits, as in `cpio`. It reads either case as [`Decimal`] does, and writes upper case.
#[derive(Clone, Copy, Debug)]
pub struct Hex;

macro_rules! digits {
    ($($int:ident)*) => {$(
        digits!($int, Octal 8, Decimal 10, Hex 16);
    )*};
    ($int:ident $(, $codec:ident $radix:literal)+) => {$(
        impl Codec<$int> for $codec {
            const FILLS: bool = true;
            const ENCODING: Option<Encoding> = Some(Encoding::$codec);

            #[inline]
            fn decode(bytes: &[u8]) -> Result<($int, usize), CodecError> {
                let (mut rest, mut value) = (bytes, 0 as $int);
                while let [b' ', later @ ..] = rest {
                    rest = later;
                }
                while let [byte, later @ ..] = rest {
                    let Some(digit) = char::from(*byte).to_digit($radix) else { break };
                    let shifted = value.checked_mul($radix).ok_or(CodecError::OutOfRange)?;
                    (value, rest) = (shifted.checked_add(digit as $int).ok_or(CodecError::OutOfRange)?, later);
                }
                if is_blank(rest) { Ok((value, bytes.len())) } else { Err(CodecError::Malformed) }
            }

            #[inline]
            fn encode(mut value: $int, buffer: &mut [u8]) -> Result<usize, CodecError> {
                let (size, needed) = (buffer.len(), value.checked_ilog($radix).map_or(1, |log| log as usize + 1));
                let spare = size.checked_sub(needed).ok_or(CodecError::OutOfRange)?;
                let (digits, end) = buffer.split_at_mut(size - usize::from($radix == 8 && spare != 0));
                end.fill(0);
                for digit in digits.iter_mut().rev() {
                    (*digit, value) = (b"0123456789ABCDEF"[(value % $radix) as usize], value / $radix);
                }
                Ok(size)
            }
        }
    )+};
}

digits!(u8 u16 u32 u64 u128 usize);

#[inline]
fn is_blank(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| matches!(byte, b' ' | 0))
}
