//! Encodings of numbers, for `codec`, `len_prefix` and `count_prefix`.
//!
//! ```
//! use layout_core::Overlay;
//! use layout_core::codec::{Leb128, Octal};
//!
//! #[derive(Overlay)]
//! #[overlay(endian = little)]
//! struct Entry {
//!     #[overlay(codec = Octal, len = 4)]
//!     mode: u16,
//!     #[overlay(codec = Leb128)]
//!     size: u32,
//! }
//!
//! let entry = Entry::view(b"644\0\xE5\x8E\x26")?;
//! assert_eq!((entry.mode(), entry.size()), (0o644, 624_485));
//! # Ok::<(), layout_core::Error>(())
//! ```

mod ascii;
mod binary;

pub use ascii::{Decimal, Hex, Octal};
pub use binary::{Leb128, Quic, Vlq, ZigZag};

use core::fmt;

use crate::error::{Cause, Error, Label};
use crate::layout::Encoding;

/// The most bytes that a codec can write to a field of variable size.
pub const MAX_LEN: usize = 64;

/// A way to store a `T` in bytes.
///
/// Nothing trusts an implementation: a size that cannot be true is an error. It should not panic on any bytes.
///
/// ```
/// use layout_core::codec::{Codec, CodecError};
///
/// /// One byte, or 255 and then two more.
/// struct Escaped;
///
/// impl Codec<u16> for Escaped {
///     fn decode(bytes: &[u8]) -> Result<(u16, usize), CodecError> {
///         match *bytes {
///             [255, high, low, ..] => Ok((u16::from_be_bytes([high, low]), 3)),
///             [] | [255, ..] => Err(CodecError::Incomplete),
///             [byte, ..] => Ok((byte.into(), 1)),
///         }
///     }
///
///     fn encode(value: u16, buffer: &mut [u8]) -> Result<usize, CodecError> {
///         let [high, low] = value.to_be_bytes();
///         let bytes: &[u8] = if value < 255 { &[low] } else { &[255, high, low] };
///         buffer.get_mut(..bytes.len()).ok_or(CodecError::OutOfRange)?.copy_from_slice(bytes);
///         Ok(bytes.len())
///     }
/// }
///
/// assert_eq!(Escaped::decode(&[255, 1, 0, 9]), Ok((256, 3)));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a codec of `{T}`",
    note = "a prefix is `u8`, `u16`, `u24`, `u32`, `u64` or a `Codec<u64>`",
    note = "`Leb128` takes any integer, `ZigZag` a signed one, and the others in `layout_core::codec` an unsigned one"
)]
pub trait Codec<T> {
    /// Whether the encoded form takes all the bytes that it is given, rather than finding its own end. The field then
    /// needs a length or a terminator.
    const FILLS: bool = false;
    #[doc(hidden)]
    const ENCODING: Option<Encoding> = None;

    /// The value at the front of `bytes`, and how many of them it takes.
    ///
    /// # Errors
    ///
    /// If they end too early, are malformed, or hold a number that is no `T`.
    fn decode(bytes: &[u8]) -> Result<(T, usize), CodecError>;

    /// Writes the value at the front of `buffer`, and returns how many bytes it takes.
    ///
    /// The buffer holds zeros. It is as long as the field if that has a `len`, and at most [`MAX_LEN`] unless that is constant.
    ///
    /// # Errors
    ///
    /// If the value has no encoding that fits.
    fn encode(value: T, buffer: &mut [u8]) -> Result<usize, CodecError>;
}

/// Why a [`Codec`] refuses some bytes or a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CodecError {
    /// The bytes end before the number does.
    Incomplete,
    /// The number does not fit its type, or the value its bytes.
    OutOfRange,
    /// The bytes are no number in this encoding.
    Malformed,
}

impl fmt::Display for CodecError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Incomplete => "the bytes end before the number does",
            Self::OutOfRange => "the number does not fit",
            Self::Malformed => "the bytes are no number in this encoding",
        })
    }
}

impl core::error::Error for CodecError {}

/// Decodes the number at `offset` in its record, and checks the size that the codec gives.
#[folded]
pub(crate) fn decode<T, C: Codec<T>>(bytes: &[u8], label: &'static Label, offset: usize) -> Result<(T, usize), Error> {
    match C::decode(bytes) {
        Ok((_, size)) if size > bytes.len() || (C::FILLS && size != bytes.len()) => Err(lie(label, size, bytes.len())),
        Ok(decoded) => Ok(decoded),
        Err(CodecError::Incomplete) => Err(Error::new(label, Cause::CutNumber, [0, bytes.len() as u64, offset as u64])),
        Err(CodecError::OutOfRange) => Err(Error::plain(label, Cause::LargeNumber)),
        Err(CodecError::Malformed) => Err(Error::plain(label, Cause::BadNumber)),
    }
}

/// Encodes into zeroed bytes, and returns those that the number takes.
#[inline]
pub(crate) fn encode<'a, T, C: Codec<T>>(
    value: T,
    buffer: &'a mut [u8],
    label: &'static Label,
) -> Result<&'a [u8], Error> {
    let room = buffer.len();
    let size = C::encode(value, buffer).map_err(|_| Error::new(label, Cause::NoEncoding, [room as u64, 0, 0]))?;
    let reads_back = |bytes: &[u8]| C::ENCODING.is_some() || matches!(C::decode(bytes), Ok((_, used)) if used == size);
    match buffer.get(..size) {
        Some(bytes) if (size == room || !C::FILLS) && reads_back(bytes) => Ok(bytes),
        _ => Err(lie(label, size, room)),
    }
}

#[folded]
fn lie(label: &'static Label, size: usize, room: usize) -> Error {
    Error::new(label, Cause::CodecSize, [size as u64, room as u64, 0])
}
