//! Checksums, for the key `checksum`.
//!
//! ```
//! use layout_core::Overlay;
//! use layout_core::checksum::Xor8;
//!
//! #[derive(Overlay)]
//! #[overlay(endian = big)]
//! struct Frame<'a> {
//!     len: u8,
//!     #[overlay(len = len)]
//!     data: &'a [u8],
//!     #[overlay(checksum = Xor8, over = len..=data, verify)]
//!     sum: u8,
//! }
//!
//! let mut buffer = [0; 4];
//! Frame { len: 0, data: &[0x10, 0x21], sum: 0 }.encode_filled(&mut buffer)?;
//! assert_eq!(buffer, [2, 0x10, 0x21, 0x33]);
//! assert!(Frame::view(&buffer)?.sum_is_valid());
//! # Ok::<(), layout_core::Error>(())
//! ```

mod internet;

pub use internet::{Internet, PseudoHeader, Udp};

/// A way to sum up some bytes. A wrong impl can give a wrong number, and no more.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a checksum",
    note = "use one of `layout_core::checksum`, a `crc::Crc` with the feature `crc`, or implement `Checksum`"
)]
pub trait Checksum {
    /// An unsigned integer that is no wider than the field.
    type Output: Copy + Eq + Into<u128> + TryFrom<u128>;

    /// What each byte of the field counts as, where the checksum covers its own field.
    const FILL: u8 = 0;

    /// Whether its two bytes are stored highest first, whatever the field's byte order.
    #[doc(hidden)]
    const IS_BIG_ENDIAN: bool = false;

    /// The checksum of the parts, taken one after another. A part may have any length.
    fn compute(&self, parts: &[&[u8]]) -> Self::Output;

    /// Whether a stored value is right for bytes whose checksum is `computed`.
    #[inline]
    fn accepts(&self, stored: Self::Output, computed: Self::Output) -> bool {
        stored == computed
    }

    /// Its name, if it is one of this module's and depends on nothing but the bytes.
    #[doc(hidden)]
    #[inline]
    fn builtin(&self) -> Option<&'static str> {
        None
    }
}

/// The sum of the bytes, modulo 256.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum8;

/// The exclusive or of the bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Xor8;

macro_rules! bytewise {
    ($($name:ident $combine:expr;)*) => {$(
        impl Checksum for $name {
            type Output = u8;

            #[inline]
            fn compute(&self, parts: &[&[u8]]) -> u8 {
                parts.iter().fold(0, |sum, part| part.iter().copied().fold(sum, $combine))
            }

            fn builtin(&self) -> Option<&'static str> {
                Some(stringify!($name))
            }
        }
    )*};
}

bytewise! {
    Sum8 u8::wrapping_add;
    Xor8 core::ops::BitXor::bitxor;
}

#[cfg(feature = "crc")]
macro_rules! crcs {
    ($($width:ident)*) => {$(
        crcs!($width: crc::NoTable, crc::Table<1>, crc::Table<16>);
    )*};
    ($width:ident: $($table:ty),*) => {$(
        impl Checksum for crc::Crc<$width, $table> {
            type Output = $width;

            #[inline]
            fn compute(&self, parts: &[&[u8]]) -> $width {
                let mut digest = self.digest();
                parts.iter().for_each(|part| digest.update(part));
                digest.finalize()
            }
        }
    )*};
}

#[cfg(feature = "crc")]
crcs!(u8 u16 u32 u64 u128);
