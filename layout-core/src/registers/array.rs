//! Arrays of registers or of blocks.

use core::fmt;
use core::marker::PhantomData;

use super::access::ReadWrite;
use super::block::{Details, Handle, Invariant, Part};
use super::port::{Advance, Exclusive};
use super::{Memory, Mmio, MmioRef};
use crate::bits::Declared;

/// `N` registers or nested blocks of type `T`, reached through `H`.
///
/// [`get`](Self::get) gives up the array for one element, which suits a chain such as
/// `dma.channels_mut().get(2)`. An array that is kept has [`get_mut`](Self::get_mut).
pub struct RegisterArray<H, T, const N: usize, A = ReadWrite, D = ()> {
    port: H,
    stride: usize,
    elements: Invariant<(T, A, D)>,
}

impl<H: Advance, T: Part, const N: usize, A, D: Details> RegisterArray<H, T, N, A, D> {
    #[folded]
    pub(super) fn new(port: H, stride: usize) -> Self {
        Self { port, stride, elements: PhantomData }
    }

    /// The number of elements.
    #[must_use]
    pub const fn len(&self) -> usize {
        N
    }

    /// Whether there are none.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        N == 0
    }

    /// The element at `index`, or `None` past the end.
    #[folded]
    #[must_use]
    pub fn get(self, index: usize) -> Option<T::Handle<H, A, D>> {
        if index < N { Some(T::open(Handle::trusted(self.port.advance(index * self.stride)))) } else { None }
    }

    /// Borrows the element at `index`, or gives `None` past the end.
    #[folded]
    #[must_use]
    pub fn get_mut(&mut self, index: usize) -> Option<T::Handle<H::Lent<'_>, A, D>>
    where
        H: Exclusive,
    {
        RegisterArray::<_, T, N, A, D>::new(self.port.lend(), self.stride).get(index)
    }
}

impl<'a, M: Memory, T: Part, const N: usize, A, D: Details> RegisterArray<Mmio<'a, M>, T, N, A, D> {
    /// A handle to each element, which can go to a driver of its own.
    #[inline]
    #[must_use]
    pub fn split(self) -> [T::Handle<Mmio<'a, M>, A, D>; N] {
        core::array::from_fn(|index| {
            T::open(Handle::trusted(Mmio::new(self.port.device().advanced(index * self.stride))))
        })
    }
}

impl<'a, M: Memory, T: Part, const N: usize, A, D: Details> RegisterArray<MmioRef<'a, M>, T, N, A, D> {
    /// The elements in order.
    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = T::Handle<MmioRef<'a, M>, A, D>> {
        (0..N).filter_map(move |index| self.get(index))
    }
}

impl<M: Copy, T, const N: usize, A, D> Clone for RegisterArray<MmioRef<'_, M>, T, N, A, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Copy, T, const N: usize, A, D> Copy for RegisterArray<MmioRef<'_, M>, T, N, A, D> {}

impl<H: fmt::Debug, T, const N: usize, A, D> fmt::Debug for RegisterArray<H, T, N, A, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RegisterArray").field("at", &self.port).field("len", &N).field("stride", &self.stride).finish()
    }
}

impl<B: Part, H: Advance> Handle<B, H> {
    /// The array at `P`.
    #[folded]
    pub fn array<P: Declared, T: Part, A, D: Details, const N: usize>(self) -> RegisterArray<H, T, N, A, D> {
        RegisterArray::new(self.descend::<P, T, D, N>(), const { (P::FIELD.stride / 8) as usize })
    }
}
