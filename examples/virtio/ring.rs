//! A split virtqueue of `N` descriptors, from section 2.7 of the virtio 1.2 specification.

use layout_core::Overlay;

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u16)]
pub struct Flags {
    /// The chain goes on at `next`.
    pub chained: bool,
    /// The device writes the buffer, and does not read it.
    pub writable: bool,
    pub indirect: bool,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little, size = 16)]
pub struct Descriptor {
    pub address: u64,
    pub len: u32,
    pub flags: Flags,
    pub next: u16,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little, size = 8)]
pub struct Used {
    /// The first descriptor of the chain.
    pub id: u32,
    /// How many bytes the device wrote.
    pub len: u32,
}

/// The driver's ring and the device's differ only in what a slot holds.
#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Ring<T, const N: usize> {
    pub flags: u16,
    /// How many slots have ever been filled. It wraps at 65,536.
    pub index: u16,
    pub slots: [T; N],
    /// The index of the other ring at which this ring's writer wants to be told.
    pub event: u16,
}

/// The three parts in one piece of memory. [`gap`] gives `GAP`.
#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Queue<const N: usize, const GAP: usize> {
    pub descriptors: [Descriptor; N],
    pub available: Ring<u16, N>,
    pub _gap: [u8; GAP],
    pub used: Ring<Used, N>,
}

/// The bytes that start the used ring at a multiple of `align`, which is 4, or for a legacy device a page.
pub const fn gap<const N: usize>(align: usize) -> usize {
    let end = N * Descriptor::SIZE + Ring::<u16, N>::SIZE;
    end.next_multiple_of(align) - end
}
