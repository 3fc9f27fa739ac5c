//! The unsafe ways to get a handle, whose callers promise the invariant of `volatile.rs`.

use super::block::{Handle, Part};
use super::volatile::{Device, Memory};
use super::{Mmio, Mock, RecordSlice, RegisterSlice};
use crate::FixedRecord;

impl<T: Part> Handle<T, Mmio<'_>> {
    /// The handle of the block at `base`.
    ///
    /// # Safety
    ///
    /// As for `FooRegs::at`.
    #[folded]
    pub const unsafe fn at(base: *mut u8) -> Self {
        // SAFETY: the caller promises the same.
        Self::trusted(Mmio::new(unsafe { Device::at(base) }))
    }
}

impl<'a, T: Part, const N: usize> Handle<T, Mmio<'a, &'a Mock<N>>> {
    /// The handle of a block at address 0 of a mock, which takes any address.
    #[inline]
    pub const fn mocked(mock: &'a Mock<N>) -> Self {
        Self::trusted(Mmio::new(Device::mocked(mock, 0)))
    }
}

impl<T: Part, A> RegisterSlice<'_, T, A> {
    /// The `len` registers or blocks that start at `base`, each `stride` bytes after the one before.
    ///
    /// # Panics
    ///
    /// If `base` or `stride` would misalign an access, or the elements would overlap.
    ///
    /// # Safety
    ///
    /// - The bytes of every element are this device's, or other memory that may be accessed so, for as long
    ///   as the slice lives. So are the mirrors that a block states.
    /// - This is the one live handle to them, and no Rust reference to them exists.
    /// - If they are ordinary memory, parts of an element that overlap are not used by two threads at once.
    /// - No register lies at address 0, unless the compiler is Rust 1.90 or later.
    #[must_use]
    #[track_caller]
    pub unsafe fn at(base: *mut u8, len: usize, stride: usize) -> Self {
        // SAFETY: the caller promises the same.
        Self::new(unsafe { Device::at(base) }, len, stride)
    }
}

impl<T: FixedRecord> RecordSlice<'_, T> {
    /// The `len` records that lie side by side from `base`, which may have any alignment.
    ///
    /// # Safety
    ///
    /// As for [`RegisterSlice::at`].
    #[must_use]
    pub const unsafe fn at(base: *mut u8, len: usize) -> Self {
        // SAFETY: the caller promises the same.
        Self::new(unsafe { Device::at(base) }, len)
    }
}

impl<'a, T, M: Memory> Handle<T, Mmio<'a, M>> {
    /// A second handle to the same block.
    ///
    /// # Safety
    ///
    /// Each field is then used through only one of the two.
    #[folded]
    #[must_use]
    pub const unsafe fn duplicate(&self) -> Self {
        Self::trusted(Mmio::new(self.port().device()))
    }
}
