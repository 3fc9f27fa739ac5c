//! The bytes that stand for an access on an I2C or SPI bus.

use core::fmt;

use super::{ByteRequest, Direction, Request};
use crate::Endian;

/// How a device wants a register's address and value to be sent.
///
/// An access sends the address, highest byte first, with its flags set. Then comes the value, in
/// the device's byte order unless the register's description states its own. A command is its address
/// alone, with no flag.
///
/// ```
/// use layout_core::Endian;
/// use layout_core::registers::Framing;
///
/// // Bit 7 of the address asks for a read, and bit 6 for more than one byte.
/// const FRAMING: Framing = Framing::new(Endian::Little).read_flag(0x80).multi_byte_flag(0x40);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framing {
    pub(super) endian: Endian,
    address_bytes: usize,
    address_mask: u32,
    address_shift: u32,
    read_flag: u32,
    write_flag: u32,
    multi_byte_flag: u32,
    increment_flag: u32,
    first_opcode: Option<u32>,
    dummy_bytes: usize,
    max_transfer: usize,
}

/// Why an access over I2C or SPI failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusError<E> {
    /// The bus reported this.
    Bus(E),
    /// This address does not fit the address bytes of the [`Framing`], or collides with its flags.
    /// Nothing was sent.
    Address(u32),
    /// The transfer is longer than [`Framing::max_transfer`] allows. Nothing was sent.
    TooLong {
        /// Its bytes, with the address.
        len: usize,
        /// The limit.
        max: usize,
    },
}

pub(super) const MAX_ADDRESS_BYTES: usize = 4;
const MAX_DUMMY_BYTES: usize = 4;

/// The bytes of one access: the address, then the value, or for a read the dummy bytes and the value.
pub(super) struct Frame {
    bytes: [u8; MAX_ADDRESS_BYTES + MAX_DUMMY_BYTES + 8],
    address_len: usize,
    len: usize,
    size: usize,
    endian: Endian,
}

impl Framing {
    /// One byte of address, no flags, and values in this order.
    #[must_use]
    pub const fn new(endian: Endian) -> Self {
        Self {
            endian,
            address_bytes: 1,
            address_mask: u32::MAX,
            address_shift: 0,
            read_flag: 0,
            write_flag: 0,
            multi_byte_flag: 0,
            increment_flag: 0,
            first_opcode: None,
            dummy_bytes: 0,
            max_transfer: usize::MAX,
        }
    }

    /// Sends the address in this many bytes.
    ///
    /// # Panics
    ///
    /// Unless it is from 1 to 4.
    #[must_use]
    pub const fn address_bytes(self, count: usize) -> Self {
        assert!(matches!(count, 1..=4), "an address has from 1 to 4 bytes");
        Self { address_bytes: count, ..self }
    }

    /// Sends only these bits of an address, for a device whose documented addresses include a flag's bit.
    #[must_use]
    pub const fn address_mask(self, mask: u32) -> Self {
        Self { address_mask: mask, ..self }
    }

    /// Shifts the address left, for a device that has its flags in the lowest bits.
    ///
    /// # Panics
    ///
    /// If it is 32 or more.
    #[must_use]
    pub const fn address_shift(self, bits: u32) -> Self {
        assert!(bits < 32, "an address can be shifted by at most 31 bits");
        Self { address_shift: bits, ..self }
    }

    /// Sets these bits of the address for a read.
    #[must_use]
    pub const fn read_flag(self, bits: u32) -> Self {
        Self { read_flag: bits, ..self }
    }

    /// Sets these bits of the address for a write.
    #[must_use]
    pub const fn write_flag(self, bits: u32) -> Self {
        Self { write_flag: bits, ..self }
    }

    /// Sets these bits of the address for a transfer of more than one byte.
    #[must_use]
    pub const fn multi_byte_flag(self, bits: u32) -> Self {
        Self { multi_byte_flag: bits, ..self }
    }

    /// The same, but not for a `fifo`. It is for a device whose flag makes the address go up with each byte.
    #[must_use]
    pub const fn increment_flag(self, bits: u32) -> Self {
        Self { increment_flag: bits, ..self }
    }

    /// Sends this address and all above it with no flag, for a device on which those are whole instructions.
    #[must_use]
    pub const fn opcodes_from(self, address: u32) -> Self {
        Self { first_opcode: Some(address), ..self }
    }

    /// Skips this many bytes that the device sends before a value.
    ///
    /// # Panics
    ///
    /// If it is more than 4.
    #[must_use]
    pub const fn dummy_bytes(self, count: usize) -> Self {
        assert!(count <= MAX_DUMMY_BYTES, "a read can skip at most 4 bytes");
        Self { dummy_bytes: count, ..self }
    }

    /// Refuses a transfer of more than this many bytes, counting the address and the dummy bytes. It is for an
    /// adapter with a small buffer, which might otherwise split the transfer or cut it short.
    #[must_use]
    pub const fn max_transfer(self, bytes: usize) -> Self {
        Self { max_transfer: bytes, ..self }
    }

    /// The address and then `room` bytes, of a transfer that has `more` after those. `flag` is among `flags`,
    /// with which the address may not collide.
    #[inline]
    fn start<E>(&self, address: u32, [flag, flags]: [u32; 2], room: usize, more: usize) -> Result<Frame, BusError<E>> {
        let (shifted, flags) = (u64::from(address & self.address_mask) << self.address_shift, u64::from(flags));
        if shifted & flags != 0 || (shifted | flags) >> (8 * self.address_bytes) != 0 {
            return Err(BusError::Address(address));
        }
        let len = self.address_bytes + room;
        if len.saturating_add(more) > self.max_transfer {
            return Err(BusError::TooLong { len: len.saturating_add(more), max: self.max_transfer });
        }
        let mut frame = Frame { bytes: [0; 16], address_len: self.address_bytes, len, size: 0, endian: self.endian };
        spell(shifted | u64::from(flag), Endian::Big, &mut frame.bytes[..self.address_bytes]);
        Ok(frame)
    }

    /// The flags of a transfer of `size` bytes, and all that there are for its address.
    #[inline]
    fn flags(&self, ByteRequest { address, fifo }: ByteRequest, direction: Direction, size: usize) -> [u32; 2] {
        if self.first_opcode.is_some_and(|first| address >= first) {
            return [0; 2];
        }
        let flag = if direction == Direction::Read { self.read_flag } else { self.write_flag };
        let many = if size > 1 { self.multi_byte_flag | if fifo { 0 } else { self.increment_flag } } else { 0 };
        [flag | many, self.read_flag | self.write_flag | self.multi_byte_flag | self.increment_flag]
    }

    /// The frame of a write of `value`, or else of a read.
    #[inline]
    pub(super) fn frame<E>(&self, request: Request, value: Option<u64>) -> Result<Frame, BusError<E>> {
        let Request { address, size, endian } = request;
        if size > 8 {
            return Err(BusError::Address(address));
        }
        let (direction, dummy) =
            if value.is_some() { (Direction::Write, 0) } else { (Direction::Read, self.dummy_bytes) };
        let flags = self.flags(ByteRequest { address, fifo: false }, direction, size);
        let mut frame =
            Frame { size, endian: endian.unwrap_or(self.endian), ..self.start(address, flags, dummy + size, 0)? };
        spell(value.unwrap_or(0), frame.endian, frame.halves().1);
        Ok(frame)
    }

    /// What goes before `size` bytes: the address, and for a read the dummy bytes.
    #[inline]
    pub(super) fn head<E>(
        &self,
        request: ByteRequest,
        direction: Direction,
        size: usize,
    ) -> Result<Frame, BusError<E>> {
        let dummy = if direction == Direction::Read { self.dummy_bytes } else { 0 };
        self.start(request.address, self.flags(request, direction, size), dummy, size)
    }

    /// The address alone, with no flag.
    #[inline]
    pub(super) fn command<E>(&self, address: u32) -> Result<Frame, BusError<E>> {
        self.start(address, [0; 2], 0, 0)
    }
}

/// Writes the lowest bytes of `number`.
#[inline]
fn spell(number: u64, endian: Endian, bytes: &mut [u8]) {
    bytes.iter_mut().zip(number.to_le_bytes()).for_each(|(byte, digit)| *byte = digit);
    if endian.is_big() {
        bytes.reverse();
    }
}

impl Frame {
    #[inline]
    pub(super) fn whole(&mut self) -> &mut [u8] {
        &mut self.bytes[..self.len]
    }

    /// The address to send, and the room for what comes back.
    #[inline]
    pub(super) fn halves(&mut self) -> (&[u8], &mut [u8]) {
        let (address, reply) = self.bytes[..self.len].split_at_mut(self.address_len);
        (address, reply)
    }

    #[inline]
    pub(super) fn value(&self) -> u64 {
        let (digits, append) = (self.bytes[self.len - self.size..self.len].iter(), |number: u64, digit: &u8| {
            number << 8 | u64::from(*digit)
        });
        if self.endian.is_big() { digits.fold(0, append) } else { digits.rfold(0, append) }
    }
}

impl<E: fmt::Debug> fmt::Display for BusError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "the bus failed: {error:?}"),
            Self::Address(address) => write!(
                f,
                "the register address {address:#x} does not fit beside the flags in the framing's address bytes"
            ),
            Self::TooLong { len, max } => {
                write!(f, "the transfer has {len} bytes, but the bus carries at most {max} at once")
            }
        }
    }
}

impl<E: fmt::Debug> core::error::Error for BusError<E> {}
