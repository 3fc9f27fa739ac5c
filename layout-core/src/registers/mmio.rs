//! The handles of memory-mapped registers.

use core::marker::PhantomData;

use super::volatile::Device;
use super::{Memory, Volatile};

/// The right to read and write some memory-mapped registers for `'a`, as a `&mut` would give.
///
/// It is the first parameter of a block, a [`Register`](super::Register) or an array: one pointer,
/// which is `Send`. `FooRegs` alone means `FooRegs<Mmio<'static>>`.
pub struct Mmio<'a, M = Volatile>(pub(super) Device<M>, pub(super) PhantomData<&'a mut ()>);

/// The right to make those reads that have no effect for `'a`, as a `&` would give.
#[derive(Clone, Copy)]
pub struct MmioRef<'a, M = Volatile>(pub(super) Device<M>, pub(super) PhantomData<&'a ()>);

impl<M: Memory> Mmio<'_, M> {
    #[folded]
    pub(super) const fn new(device: Device<M>) -> Self {
        Self(device, PhantomData)
    }

    #[folded]
    pub(super) const fn device(&self) -> Device<M> {
        self.0
    }
}

impl<M: Memory> MmioRef<'_, M> {
    #[folded]
    pub(super) const fn new(device: Device<M>) -> Self {
        Self(device, PhantomData)
    }

    #[folded]
    pub(super) const fn device(self) -> Device<M> {
        self.0
    }
}
