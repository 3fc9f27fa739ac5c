//! The accesses to device memory, and the pointer through which they are made.
//!
//! Every access that registers rely on is in this file. They all rest on one invariant: a
//! [`Device`] pointer that is wrapped in a `Handle<T, _>` is valid and aligned for all of `T`.
//! `FooRegs::at` makes its caller promise that, and `Handle::descend` keeps it for each field. The two
//! slices have the same promise for each element, and check the index. The promise covers the mirrors that
//! `T` and the blocks in it state, and a pointer into `Mirrored<_, T>` memory is made only from such a handle.

use core::fmt;
use core::marker::PhantomData;

use super::{Mock, Request};
use crate::Endian;
use crate::layout::Mirrors;

/// What a memory-mapped handle makes its accesses to: [`Volatile`] memory, or a [`Mock`].
///
/// A driver that is generic over this trait can be tested on the host without any `Result`. The trait is sealed.
pub trait Memory: RawAccess {}

impl Memory for Volatile {}

impl<const N: usize> Memory for &Mock<N> {}

impl<M: Memory, B: Mirroring> Memory for Mirrored<M, B> {}

/// The memory `M` inside the block `B`, which states `set_offset`, `clear_offset` or `toggle_offset`.
///
/// The `_mut()` accessors and `split` of such a block give handles to it, and so do those of the blocks inside.
/// Its registers have `set_bits`, `clear_bits` and `toggle_bits`. One whose offset no block states fails the build:
///
/// ```compile_fail,E0080
/// # use layout_core::{Overlay, registers::Mock};
/// #[derive(Overlay)]
/// #[overlay(registers, set_offset = 4)]
/// struct Pins { out: u32 }
///
/// PinsRegs::mock(&Mock::new()).out_mut().clear_bits(|_| 1);
/// ```
pub struct Mirrored<M, B>(M, PhantomData<fn(B) -> B>);

impl<M: Copy, B> Clone for Mirrored<M, B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Copy, B> Copy for Mirrored<M, B> {}

impl<M: fmt::Debug, B> fmt::Debug for Mirrored<M, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Mirrored").field(&self.0).finish()
    }
}

/// A block, as far as its mirrors go. Other crates cannot name it.
pub trait Mirroring {
    /// Those that it states.
    const STATED: Mirrors;
}

impl<M: Memory, B: Mirroring> RawAccess for Mirrored<M, B> {
    const ORDERLESS: bool = M::ORDERLESS;
    const MIRRORS: Mirrors = Mirrors {
        set: if B::STATED.set.is_some() { B::STATED.set } else { M::MIRRORS.set },
        clear: if B::STATED.clear.is_some() { B::STATED.clear } else { M::MIRRORS.clear },
        toggle: if B::STATED.toggle.is_some() { B::STATED.toggle } else { M::MIRRORS.toggle },
    };

    #[folded]
    #[track_caller]
    unsafe fn load(self, address: *mut u8, size: usize) -> u64 {
        // SAFETY: the caller promises the same.
        unsafe { self.0.load(address, size) }
    }

    #[folded]
    #[track_caller]
    unsafe fn store(self, address: *mut u8, size: usize, value: u64) {
        // SAFETY: the caller promises the same.
        unsafe { self.0.store(address, size, value) }
    }
}

/// The functions of [`Memory`], which other crates cannot name.
pub trait RawAccess: Copy {
    /// Reads `size` bytes, which are 1, 2, 4 or 8, as one number.
    ///
    /// # Safety
    ///
    /// `address` is aligned to `size`, and valid for such a read from this kind of memory.
    unsafe fn load(self, address: *mut u8, size: usize) -> u64;

    /// Writes a number of `size` bytes.
    ///
    /// # Safety
    ///
    /// As for [`load`](Self::load).
    unsafe fn store(self, address: *mut u8, size: usize, value: u64);

    /// Whether the numbers are those of the device already, whatever its byte order.
    const ORDERLESS: bool = false;

    /// Where each register in this memory is mirrored.
    const MIRRORS: Mirrors = Mirrors::NONE;
}

/// Real memory. Each access is one volatile load or store of the register's width.
///
/// On aarch64 it is a plain `ldr` or `str` without write-back, the only kind that a hypervisor can
/// emulate from the trap alone. A 32-bit processor may split an access of eight bytes in two.
#[derive(Clone, Copy, Debug, Default)]
pub struct Volatile;

macro_rules! accesses {
    ($($size:literal $int:ident $load:literal $store:literal,)*) => {
        impl RawAccess for Volatile {
            #[folded]
            unsafe fn load(self, address: *mut u8, size: usize) -> u64 {
                match size {
                    $($size => {
                        let value: $int;
                        #[cfg(not(all(target_arch = "aarch64", not(miri))))]
                        // SAFETY: the caller promises that the address is valid and aligned.
                        unsafe { value = address.cast::<$int>().read_volatile() };
                        #[cfg(all(target_arch = "aarch64", not(miri)))]
                        // SAFETY: likewise, and the instruction makes that one access alone.
                        unsafe { core::arch::asm!($load, value = lateout(reg) value, address = in(reg) address, options(nostack, preserves_flags)) };
                        value.into()
                    })*
                    _ => 0,
                }
            }

            #[folded]
            unsafe fn store(self, address: *mut u8, size: usize, value: u64) {
                match size {
                    $($size => {
                        #[cfg(not(all(target_arch = "aarch64", not(miri))))]
                        // SAFETY: the caller promises that the address is valid and aligned.
                        unsafe { address.cast::<$int>().write_volatile(value as $int) };
                        #[cfg(all(target_arch = "aarch64", not(miri)))]
                        // SAFETY: likewise, and the instruction makes that one access alone.
                        unsafe { core::arch::asm!($store, value = in(reg) value as $int, address = in(reg) address, options(nostack, preserves_flags)) };
                    })*
                    _ => {}
                }
            }
        }
    };
}

accesses! {
    1 u8 "ldrb {value:w}, [{address}]" "strb {value:w}, [{address}]",
    2 u16 "ldrh {value:w}, [{address}]" "strh {value:w}, [{address}]",
    4 u32 "ldr {value:w}, [{address}]" "str {value:w}, [{address}]",
    8 u64 "ldr {value:x}, [{address}]" "str {value:x}, [{address}]",
}

impl<const N: usize> RawAccess for &Mock<N> {
    const ORDERLESS: bool = true;

    #[track_caller]
    unsafe fn load(self, address: *mut u8, size: usize) -> u64 {
        self.load_mapped(address.addr(), size)
    }

    #[track_caller]
    unsafe fn store(self, address: *mut u8, size: usize, value: u64) {
        self.store_mapped(address.addr(), size, value);
    }
}

/// An address in some memory. Whether it may be written is for the handle that holds it to say.
#[derive(Clone, Copy)]
pub struct Device<M> {
    address: *mut u8,
    memory: M,
}

// SAFETY: the pointer is only used for volatile accesses. Those that change anything need the one
// live handle by `&mut`, so it can move between threads as a `&mut` can.
unsafe impl<M: Send> Send for Device<M> {}
// SAFETY: through `&`, a handle only makes reads that have no effect.
unsafe impl<M: Sync> Sync for Device<M> {}

impl<M: Memory> Device<M> {
    #[folded]
    pub(super) const fn address(self) -> *mut u8 {
        self.address
    }

    #[folded]
    pub(super) const fn advanced(self, offset: usize) -> Self {
        Self { address: self.address.wrapping_add(offset), ..self }
    }

    /// The same address, where it is that of a `B`.
    #[folded]
    pub(super) const fn mirrored<B>(self) -> Device<Mirrored<M, B>> {
        Device { address: self.address, memory: Mirrored(self.memory, PhantomData) }
    }

    /// Reads the register at this address, which `Handle::descend` has checked to be of this size.
    #[folded]
    #[track_caller]
    pub(super) fn read(self, request: &Request) -> u64 {
        // SAFETY: by the invariant above, the address is valid and aligned for the register.
        Self::ordered(unsafe { self.memory.load(self.address, request.size) }, request)
    }

    #[folded]
    #[track_caller]
    pub(super) fn write(self, request: &Request, value: u64) {
        // SAFETY: as in `read`.
        unsafe { self.memory.store(self.address, request.size, Self::ordered(value, request)) }
    }

    /// Fills `bytes` with one `unit` after another. Their number is a multiple of its size.
    #[inline]
    #[track_caller]
    pub(super) fn read_all(self, unit: Request, bytes: &mut [u8]) {
        for (index, bytes) in bytes.chunks_exact_mut(unit.size).enumerate() {
            bytes.copy_from_slice(&self.advanced(index * unit.size).read(&unit).to_le_bytes()[..unit.size]);
        }
    }

    #[inline]
    #[track_caller]
    pub(super) fn write_all(self, unit: Request, bytes: &[u8]) {
        for (index, bytes) in bytes.chunks_exact(unit.size).enumerate() {
            let mut value = [0; 8];
            value[..unit.size].copy_from_slice(bytes);
            self.advanced(index * unit.size).write(&unit, u64::from_le_bytes(value));
        }
    }

    /// Converts between the processor's byte order and the register's.
    #[folded]
    fn ordered(value: u64, request: &Request) -> u64 {
        match request.size {
            _ if M::ORDERLESS || matches!(request.endian, None | Some(Endian::NATIVE)) => value,
            2 => (value as u16).swap_bytes().into(),
            4 => (value as u32).swap_bytes().into(),
            8 => value.swap_bytes(),
            _ => value,
        }
    }
}

impl<'a, const N: usize> Device<&'a Mock<N>> {
    /// A mock takes any address.
    pub(super) const fn mocked(mock: &'a Mock<N>, address: u32) -> Self {
        Self { address: core::ptr::without_provenance_mut(address as usize), memory: mock }
    }
}

impl Device<Volatile> {
    /// # Safety
    ///
    /// The handle that it goes into keeps the invariant above.
    #[folded]
    pub(super) const unsafe fn at(address: *mut u8) -> Self {
        Self { address, memory: Volatile }
    }
}
