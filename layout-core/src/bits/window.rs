//! The loads and stores: a value lies in a window of bytes, which is one integer or a few.
//!
//! There are no loops, which `opt-level = "z"` would leave rolled. Values travel as `u128`, and the
//! optimiser narrows that to the field's own type.

use crate::cast::{one, one_mut};
use crate::layout::width::extend;

/// Whether the target lacks unaligned loads, so that a few bytes are best changed one by one.
/// Armv6-M has no `cfg` of its own, but is the Arm without atomics. `--cfg layout_bytewise` lets a
/// host run the tests this way.
pub(super) const BYTEWISE: bool = cfg!(any(not(target_has_atomic = "32"), target_arch = "riscv32", layout_bytewise));

/// Some bits, counted from the byte `start`.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub start: usize,
    pub bit: usize,
    pub width: usize,
    pub big: bool,
}

macro_rules! integers {
    ($($size:literal $int:ident $signed:ident,)*) => {
        impl Window {
            /// Reads the bits with one load of `size` bytes. A sign is carried to all 128.
            #[folded]
            pub const fn load(&self, size: u8, bytes: &[u8], signed: bool) -> u128 {
                match size {
                    $($size => {
                        let (stored, spare) = (*one::<[u8; $size]>(bytes, self.start), $int::BITS as usize - self.width);
                        let below = if self.big { spare - self.bit } else { self.bit };
                        let int = match self.big {
                            _ if const { $size == 1 } => stored[0] as $int,
                            true => $int::from_be_bytes(stored),
                            false => $int::from_le_bytes(stored),
                        };
                        if signed {
                            (((int << (spare - below)) as $signed) >> spare) as u128
                        } else {
                            ((int >> below) & ($int::MAX >> spare)) as u128
                        }
                    })*
                    _ => 0,
                }
            }

            /// Writes the lowest bits of `raw` with one store of `size` bytes, and changes no other bit.
            #[folded]
            pub const fn store(&self, size: u8, bytes: &mut [u8], raw: u128) {
                match size {
                    $($size => {
                        let (stored, spare) = (one_mut::<[u8; $size]>(bytes, self.start), $int::BITS as usize - self.width);
                        if spare == 0 {
                            *stored = if self.big { (raw as $int).to_be_bytes() } else { (raw as $int).to_le_bytes() };
                            return;
                        }
                        let below = if self.big { spare - self.bit } else { self.bit };
                        let mut mask = ($int::MAX >> spare) << below;
                        let mut share = ((raw as $int) << below) & mask;
                        // The new bits are swapped rather than the old, so that only one swap is needed.
                        if const { $size > 1 } && self.big != cfg!(target_endian = "big") {
                            (mask, share) = (mask.swap_bytes(), share.swap_bytes());
                        }
                        *stored = ($int::from_ne_bytes(*stored) & !mask | share).to_ne_bytes();
                    })*
                    _ => {}
                }
            }
        }
    };
}

integers!(1 u8 i8, 2 u16 i16, 4 u32 i32, 8 u64 i64, 16 u128 i128,);

macro_rules! parts {
    ($($size:literal $index:literal,)*) => {
        impl Window {
            /// Reads the bits with as many loads as they need.
            #[folded]
            pub const fn load_parts(&self, bytes: &[u8], signed: bool) -> u128 {
                let mut raw = 0;
                $(if let Some((part, below)) = self.part($size, $index) {
                    raw |= part.load($size, bytes, false) << below;
                })*
                extend(raw, self.width, signed) as u128
            }

            /// Writes them with as many stores.
            #[folded]
            pub const fn store_parts(&self, bytes: &mut [u8], raw: u128) {
                $(if let Some((part, below)) = self.part($size, $index) {
                    part.store($size, bytes, raw >> below);
                })*
            }
        }
    };
}

#[cfg(all(target_has_atomic = "32", not(target_arch = "riscv32"), not(layout_bytewise)))]
parts!(16 0, 8 0, 4 0, 2 0, 1 0,);
#[cfg(any(not(target_has_atomic = "32"), target_arch = "riscv32", layout_bytewise))]
parts!(16 0, 8 0, 4 0, 2 0, 1 0, 1 1, 1 2, 1 3,);

impl Window {
    /// The bits that lie in an integer of `size` bytes, and how many of the value's are lower.
    ///
    /// There is one integer for each bit that is set in the number of bytes, the largest first: three bytes are a
    /// `u16` and a `u8`. A [`BYTEWISE`] target takes a few bytes one by one instead, and `index` counts those.
    #[folded]
    const fn part(&self, size: usize, index: usize) -> Option<(Self, usize)> {
        let (start, bit) = (self.start + self.bit / 8, self.bit % 8);
        let (end, len) = (bit + self.width, (bit + self.width).div_ceil(8));
        let offset = match BYTEWISE && len <= 4 && len * 8 != self.width {
            _ if self.width == 0 => return None,
            true if size == 1 && index < len => index,
            false if index == 0 && len & size != 0 => len & !(2 * size - 1),
            _ => return None,
        };
        let first = if offset == 0 { bit } else { offset * 8 };
        let last = if end < (offset + size) * 8 { end } else { (offset + size) * 8 };
        let part = Self { start: start + offset, bit: first % 8, width: last - first, big: self.big };
        Some((part, if self.big { end - last } else { first - bit }))
    }
}
