//! Registers that the hardware mirrors at other addresses, where a write sets, clears or inverts bits.

use super::access::Writable;
use super::block::{Details, Handle, Part};
use super::port::{Exclusive, Shared};
use super::register::Contents;
use super::volatile::{Mirroring, RawAccess};
use super::{Memory, Mirrored, Mmio, Read, Register, Written};
use crate::field::Field;
use crate::layout::{Kind, Layout, Mirrors};

impl<B: Part> Mirroring for B {
    const STATED: Mirrors = match B::TYPE.layout() {
        Some(Layout { kind: Kind::Registers { .. }, mirrors, .. }) => *mirrors,
        _ => Mirrors::NONE,
    };
}

impl<'a, B: Part, M: Memory> Handle<B, Mmio<'a, M>> {
    /// The same handle, which passes the block's mirrors on to its fields.
    #[folded]
    #[must_use]
    pub fn mirrored(self) -> Handle<B, Mmio<'a, Mirrored<M, B>>> {
        Handle::trusted(Mmio::new(self.port().device().mirrored()))
    }
}

impl<B: Part, H: Shared + Exclusive> Handle<B, H> {
    /// `lend` and `mirrored` in one, for a port that is only known to be an `Mmio`.
    #[folded]
    pub fn lend_mirrored(&mut self) -> Handle<B, Mmio<'_, Mirrored<H::Memory, B>>> {
        Handle::trusted(Mmio::new(self.port().share().device().mirrored()))
    }
}

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident $mirror:ident $missing:literal)*) => {
        impl<M: Memory, B: Part, T: Field, A, D: Details> Register<Mmio<'_, Mirrored<M, B>>, T, A, D> {$(
            $(#[$doc])*
            ///
            /// It is one store and no read, so no interrupt or other core can come between. Where no block around
            /// the register states the offset, this fails the build.
            #[folded]
            #[track_caller]
            pub fn $name(&mut self, choose: impl FnOnce(Read<T>) -> Written<T>)
            where
                A: Writable,
            {
                let offset = const {
                    let Some(offset) = Mirrored::<M, B>::MIRRORS.$mirror else { panic!($missing) };
                    assert!(offset as usize % Contents::<T, D>::REQUEST.size == 0, "the mirror is misaligned");
                    offset as usize
                };
                let bits = Contents::<T, D>::encode(&choose(Contents::<T, D>::decode(0)));
                self.port.device().advanced(offset).write(&Contents::<T, D>::REQUEST, bits);
            }
        )*}
    };
}

operations! {
    /// Sets the bits that `choose` sets in a value of zeros.
    set_bits set "this register has no mirror that sets bits; give its block a `set_offset`"
    /// Clears the bits that `choose` sets in a value of zeros.
    clear_bits clear "this register has no mirror that clears bits; give its block a `clear_offset`"
    /// Inverts the bits that `choose` sets in a value of zeros.
    toggle_bits toggle "this register has no mirror that inverts bits; give its block a `toggle_offset`"
}
