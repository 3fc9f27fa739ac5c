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

const TARGET_IS_BIG: bool = cfg!(target_endian = "big");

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
                let spare = ((size as usize) << 3) - self.width;
                let below = if self.big { spare - self.bit } else { self.bit };
                match size {
                    $($size => {
                        let int = if const { $size == 1 } {
                            bytes[self.start] as $int
                        } else {
                            let int = $int::from_ne_bytes(*one(bytes, self.start));
                            if self.big == TARGET_IS_BIG { int } else { int.swap_bytes() }
                        };
                        if signed {
                            (((int << (spare - below)) as $signed) >> spare) as u128
                        } else if spare == 0 {
                            int as u128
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
                // A whole byte needs no call where nothing is inlined.
                if size == 1 && self.width == 8 {
                    bytes[self.start] = raw as u8;
                    return;
                }
                let spare = ((size as usize) << 3) - self.width;
                let below = if self.big { spare - self.bit } else { self.bit };
                match size {
                    $($size => {
                        // The new bits are swapped rather than the old, so that only one swap is needed.
                        let swapped = const { $size > 1 } && self.big != TARGET_IS_BIG;
                        let (stored, mut int) = (one_mut(bytes, self.start), (raw as $int) << below);
                        if swapped {
                            int = int.swap_bytes();
                        }
                        if spare != 0 {
                            let mask = ($int::MAX >> spare) << below;
                            let mask = if swapped { mask.swap_bytes() } else { mask };
                            int = $int::from_ne_bytes(*stored) & !mask | int & mask;
                        }
                        *stored = int.to_ne_bytes();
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
                let raw = $(self.load_part($size, $index, bytes))|*;
                extend(raw, self.width, signed) as u128
            }

            /// Writes them with as many stores.
            #[folded]
            pub const fn store_parts(&self, bytes: &mut [u8], raw: u128) {
                $(self.store_part($size, $index, bytes, raw);)*
            }
        }
    };
}

#[cfg(all(target_has_atomic = "32", not(target_arch = "riscv32"), not(layout_bytewise)))]
parts!(16 0, 8 0, 4 0, 2 0, 1 0,);
#[cfg(any(not(target_has_atomic = "32"), target_arch = "riscv32", layout_bytewise))]
parts!(16 0, 8 0, 4 0, 2 0, 1 0, 1 1, 1 2, 1 3,);

impl Window {
    /// The share of the value that one [`part`](Self::part) holds.
    #[folded]
    const fn load_part(&self, size: u8, index: usize, bytes: &[u8]) -> u128 {
        match self.part(size as usize, index) {
            Some((part, below)) => part.load(size, bytes, false) << below,
            None => 0,
        }
    }

    #[folded]
    const fn store_part(&self, size: u8, index: usize, bytes: &mut [u8], raw: u128) {
        if let Some((part, below)) = self.part(size as usize, index) {
            part.store(size, bytes, raw >> below);
        }
    }

    /// The bits that lie in an integer of `size` bytes, and how many of the value's are lower.
    ///
    /// There is one integer for each bit that is set in the number of bytes, the largest first: three bytes are a
    /// `u16` and a `u8`. A [`BYTEWISE`] target takes a few bytes one by one instead, and `index` counts those.
    #[folded]
    const fn part(&self, size: usize, index: usize) -> Option<(Self, usize)> {
        let (start, bit) = (self.start + self.bit / 8, self.bit % 8);
        let end = bit + self.width;
        let len = end.div_ceil(8);
        let offset = match BYTEWISE && len <= 4 && len * 8 != self.width {
            _ if self.width == 0 => return None,
            true if size == 1 && index < len => index,
            false if index == 0 && len & size != 0 => len & !(2 * size - 1),
            _ => return None,
        };
        let first = if offset == 0 { bit } else { offset * 8 };
        let limit = (offset + size) * 8;
        let last = if end < limit { end } else { limit };
        let part = Self { start: start + offset, bit: first % 8, width: last - first, big: self.big };
        Some((part, if self.big { end - last } else { first - bit }))
    }
}
