//! The accesses that a mock has seen.

use core::fmt;
use core::ops::Deref;

/// Whether a [`Transfer`] read or wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From the device.
    Read,
    /// To the device.
    Write,
}

/// One access that a [`Mock`](super::Mock) has seen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Transfer {
    /// Whether it read or wrote.
    pub direction: Direction,
    /// The register's address.
    pub address: u32,
    /// The register's size in bytes.
    pub size: usize,
    /// The value. For a transfer of bytes it is 0, and [`Transfers::bytes`] has them.
    pub value: u64,
    /// Whether it carried bytes, or was a command, rather than one number.
    pub is_bytes: bool,
}

/// The accesses that a [`Mock`](super::Mock) has seen, in order. It dereferences to a slice.
#[derive(Clone)]
pub struct Transfers<const N: usize> {
    all: [Transfer; N],
    len: usize,
    bytes: [u8; N],
    bytes_len: usize,
}

impl Transfer {
    /// A read of `size` bytes that gave `value`.
    #[must_use]
    pub const fn read(address: u32, size: usize, value: u64) -> Self {
        Self { direction: Direction::Read, address, size, value, is_bytes: false }
    }

    /// A write of `size` bytes.
    #[must_use]
    pub const fn write(address: u32, size: usize, value: u64) -> Self {
        Self { direction: Direction::Write, address, size, value, is_bytes: false }
    }

    /// A read of a burst, or from a FIFO, of `size` bytes.
    #[must_use]
    pub const fn read_bytes(address: u32, size: usize) -> Self {
        Self { is_bytes: true, ..Self::read(address, size, 0) }
    }

    /// A write of a burst, or to a FIFO, of `size` bytes.
    #[must_use]
    pub const fn write_bytes(address: u32, size: usize) -> Self {
        Self { is_bytes: true, ..Self::write(address, size, 0) }
    }

    /// A command.
    #[must_use]
    pub const fn command(address: u32) -> Self {
        Self::write_bytes(address, 0)
    }
}

impl<const N: usize> Transfers<N> {
    pub(super) const EMPTY: Self = Self { all: [Transfer::read(0, 0, 0); N], len: 0, bytes: [0; N], bytes_len: 0 };

    /// The bytes of all the bursts and FIFO transfers, one after another.
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.bytes_len]
    }

    /// Adds a transfer with its bytes, if there is room for both.
    pub(super) fn push(&mut self, transfer: Transfer, bytes: &[u8]) -> Option<()> {
        let (place, room) = (self.all.get_mut(self.len)?, self.bytes[self.bytes_len..].get_mut(..bytes.len())?);
        *place = transfer;
        room.copy_from_slice(bytes);
        (self.len, self.bytes_len) = (self.len + 1, self.bytes_len + bytes.len());
        Some(())
    }

    /// Takes out the first value for an address.
    pub(super) fn remove(&mut self, address: u32) -> Option<u64> {
        let index = self.iter().position(|transfer| transfer.address == address)?;
        self.all[index..self.len].rotate_left(1);
        self.len -= 1;
        Some(self.all[self.len].value)
    }

    /// The values for an address, in order.
    pub(super) fn values(&self, address: u32) -> impl Iterator<Item = u64> {
        self.iter().filter(move |transfer| transfer.address == address).map(|transfer| transfer.value)
    }
}

impl<const N: usize> Deref for Transfers<N> {
    type Target = [Transfer];

    fn deref(&self) -> &[Transfer] {
        &self.all[..self.len]
    }
}

impl<const N: usize, const LEN: usize> PartialEq<[Transfer; LEN]> for Transfers<N> {
    fn eq(&self, other: &[Transfer; LEN]) -> bool {
        **self == *other
    }
}

impl<const N: usize> fmt::Debug for Transfers<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

impl fmt::Debug for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.direction == Direction::Read { "read" } else { "write" };
        match (self.is_bytes, self.size) {
            (true, 0) => write!(f, "command({:#x})", self.address),
            (true, size) => write!(f, "{verb}_bytes({:#x}, {size})", self.address),
            (false, size) => write!(f, "{verb}({:#x}, {size}, {:#x})", self.address, self.value),
        }
    }
}
