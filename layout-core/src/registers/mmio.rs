//! The handles of memory-mapped registers.

use core::fmt;
use core::marker::PhantomData;

use super::block::{Advance, Exclusive, Mapped, Port, Shared};
use super::volatile::Device;
use super::{Memory, Volatile};

/// The right to read and write some memory-mapped registers for `'a`, as a `&mut` would give.
///
/// It is the first parameter of a block, a [`Register`](super::Register) or an array: one pointer,
/// which is `Send`. `FooRegs` alone means `FooRegs<Mmio<'static>>`.
pub struct Mmio<'a, M = Volatile>(Device<M>, PhantomData<&'a mut ()>);

/// The right to make those reads that have no effect for `'a`, as a `&` would give.
#[derive(Clone, Copy)]
pub struct MmioRef<'a, M = Volatile>(Device<M>, PhantomData<&'a ()>);

impl<M: Memory> Mmio<'_, M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn new(device: Device<M>) -> Self {
        Self(device, PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn device(&self) -> Device<M> {
        self.0
    }
}

macro_rules! mapped {
    ($($handle:ident)*) => {$(
        impl<M> Port for $handle<'_, M> {
            type Kind = Mapped;
        }

        impl<M: Memory> Advance for $handle<'_, M> {
            const MAPPED: bool = true;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn advance(self, offset: usize) -> Self {
                Self(self.0.advanced(offset), PhantomData)
            }
        }

        impl<M: Memory> Shared for $handle<'_, M> {
            type Memory = M;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn share(&self) -> MmioRef<'_, M> {
                MmioRef(self.0, PhantomData)
            }
        }

        impl<M: Memory> fmt::Debug for $handle<'_, M> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($handle)).field(&self.0.address()).finish()
            }
        }
    )*};
}

mapped!(Mmio MmioRef);

impl<M: Memory> MmioRef<'_, M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn new(device: Device<M>) -> Self {
        Self(device, PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn device(self) -> Device<M> {
        self.0
    }
}

impl<M: Memory> Exclusive for Mmio<'_, M> {
    type Lent<'b>
        = Mmio<'b, M>
    where
        Self: 'b;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend(&mut self) -> Mmio<'_, M> {
        Mmio::new(self.0)
    }
}
