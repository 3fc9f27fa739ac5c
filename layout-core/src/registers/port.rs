//! What a block is reached through: memory, or a bus.
#![allow(missing_docs, reason = "only generated code names these")]

use core::fmt;
use core::marker::PhantomData;

use super::bus::Window;
use super::{Memory, Mmio, MmioRef, Transport};

/// What a block is reached through. `Kind` chooses between a block's two sets of accessors.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither memory-mapped nor a bus",
    note = "implement `Transport`, and `Bus` or `AsyncBus`"
)]
pub trait Port {
    type Kind;
}

pub enum Mapped {}

pub enum OverBus {}

/// A port that holds an address. It is sealed, since `Handle` trusts it.
pub trait Advance: Port + Sized + sealed::Sealed {
    const MAPPED: bool;
    fn advance(self, offset: usize) -> Self;
}

/// A memory-mapped port.
pub trait Shared: Advance {
    type Memory: Memory;
    fn share(&self) -> MmioRef<'_, Self::Memory>;
}

/// A port through which registers can be changed.
#[diagnostic::on_unimplemented(
    message = "these registers are only borrowed for reading",
    note = "to write one, or to read one with `read_effect`, use the `_mut()` accessor at every step"
)]
pub trait Exclusive: Port + sealed::Sealed {
    type Lent<'a>: Advance
    where
        Self: 'a;
    fn lend(&mut self) -> Self::Lent<'_>;
}

mod sealed {
    pub trait Sealed {}
    impl<M> Sealed for crate::registers::Mmio<'_, M> {}
    impl<M> Sealed for crate::registers::MmioRef<'_, M> {}
    impl<B: crate::registers::Transport> Sealed for B {}
}

impl<B: Transport> Port for B {
    type Kind = OverBus;
}

impl<B: Transport> Exclusive for B {
    type Lent<'a>
        = Window<'a, B>
    where
        B: 'a;

    #[folded]
    fn lend(&mut self) -> Window<'_, B> {
        Window { bus: self, base: 0 }
    }
}

impl<B: Transport> Advance for Window<'_, B> {
    const MAPPED: bool = false;

    #[folded]
    fn advance(self, offset: usize) -> Self {
        // The build has checked that a block's addresses fit.
        Self { base: self.base.wrapping_add(offset as u32), ..self }
    }
}

macro_rules! mapped {
    ($($handle:ident)*) => {$(
        impl<M> Port for $handle<'_, M> {
            type Kind = Mapped;
        }

        impl<M: Memory> Advance for $handle<'_, M> {
            const MAPPED: bool = true;

            #[folded]
            fn advance(self, offset: usize) -> Self {
                Self(self.0.advanced(offset), PhantomData)
            }
        }

        impl<M: Memory> Shared for $handle<'_, M> {
            type Memory = M;

            #[folded]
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

impl<M: Memory> Exclusive for Mmio<'_, M> {
    type Lent<'b>
        = Mmio<'b, M>
    where
        Self: 'b;

    #[folded]
    fn lend(&mut self) -> Mmio<'_, M> {
        Mmio::new(self.0)
    }
}
