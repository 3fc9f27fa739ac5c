//! Registers over the I2C and SPI traits of `embedded-hal` 1.0, blocking and asynchronous.

use core::fmt;

use super::{Request, Transport};
use crate::Endian;

/// How a device wants a register's address and value to be sent.
///
/// An access sends the address, highest byte first, with its flags set. Then comes the value, in
/// the device's byte order unless the register's description states its own.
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
    endian: Endian,
    address_bytes: usize,
    address_mask: u32,
    address_shift: u32,
    read_flag: u32,
    write_flag: u32,
    multi_byte_flag: u32,
    dummy_bytes: usize,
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
}

const MAX_DUMMY_BYTES: usize = 4;

/// The bytes of one access: the address, then the value, or for a read the dummy bytes and the value.
struct Frame {
    bytes: [u8; 4 + MAX_DUMMY_BYTES + 8],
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
            dummy_bytes: 0,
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

    /// Sets these bits of the address for a register of more than one byte.
    #[must_use]
    pub const fn multi_byte_flag(self, bits: u32) -> Self {
        Self { multi_byte_flag: bits, ..self }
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

    /// The frame of a write of `value`, or else of a read.
    #[inline]
    fn frame<E>(&self, request: Request, value: Option<u64>) -> Result<Frame, BusError<E>> {
        let Request { address, size, endian } = request;
        let (shifted, flags) = (
            u64::from(address & self.address_mask) << self.address_shift,
            u64::from(self.read_flag | self.write_flag | self.multi_byte_flag),
        );
        if shifted & flags != 0 || (shifted | flags) >> (8 * self.address_bytes) != 0 || size > 8 {
            return Err(BusError::Address(address));
        }
        let flag = if value.is_some() { self.write_flag } else { self.read_flag }
            | if size > 1 { self.multi_byte_flag } else { 0 };
        let len = self.address_bytes + if value.is_some() { 0 } else { self.dummy_bytes } + size;
        let mut frame =
            Frame { bytes: [0; 16], address_len: self.address_bytes, len, size, endian: endian.unwrap_or(self.endian) };
        let (address, data) = frame.bytes[..len].split_at_mut(self.address_bytes);
        spell(shifted | u64::from(flag), Endian::Big, address);
        spell(value.unwrap_or(0), frame.endian, data);
        Ok(frame)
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
    fn whole(&mut self) -> &mut [u8] {
        &mut self.bytes[..self.len]
    }

    /// The address to send, and the room for what comes back.
    #[inline]
    fn halves(&mut self) -> (&[u8], &mut [u8]) {
        let (address, reply) = self.bytes[..self.len].split_at_mut(self.address_len);
        (address, reply)
    }

    #[inline]
    fn value(&self) -> u64 {
        let (digits, append) = (self.bytes[self.len - self.size..self.len].iter(), |number: u64, digit: &u8| {
            number << 8 | u64::from(*digit)
        });
        if self.endian.is_big() { digits.fold(0, append) } else { digits.rfold(0, append) }
    }
}

/// The registers of a device on an I2C bus. A read is one `write_read`, and a write one `write`.
#[derive(Debug)]
pub struct I2cBus<I> {
    i2c: I,
    address: u8,
    framing: Framing,
}

impl<I> I2cBus<I> {
    /// The device that has this 7-bit address.
    #[must_use]
    pub const fn new(i2c: I, address: u8, framing: Framing) -> Self {
        Self { i2c, address, framing }
    }

    /// The bus, for what is not a register access.
    #[must_use]
    pub const fn inner_mut(&mut self) -> &mut I {
        &mut self.i2c
    }

    /// Gives the bus back.
    #[must_use]
    pub fn into_inner(self) -> I {
        self.i2c
    }
}

/// The registers of an SPI device. A read is one `transfer_in_place` that sends zeros after the
/// address, and a write one `write`.
#[derive(Debug)]
pub struct SpiBus<S> {
    spi: S,
    framing: Framing,
}

impl<S> SpiBus<S> {
    /// The device, which is an `SpiDevice`.
    #[must_use]
    pub const fn new(spi: S, framing: Framing) -> Self {
        Self { spi, framing }
    }

    /// The device, for what is not a register access.
    #[must_use]
    pub const fn inner_mut(&mut self) -> &mut S {
        &mut self.spi
    }

    /// Gives the device back.
    #[must_use]
    pub fn into_inner(self) -> S {
        self.spi
    }
}

impl<I: embedded_hal::i2c::ErrorType> Transport for I2cBus<I> {
    type Error = BusError<I::Error>;
}

impl<S: embedded_hal::spi::ErrorType> Transport for SpiBus<S> {
    type Error = BusError<S::Error>;
}

macro_rules! buses {
    ($bus:ident, $hal:ident, [$($async:tt)?], [$($await:tt)*]) => {
        impl<I: $hal::i2c::I2c> super::$bus for I2cBus<I> {
            $($async)? fn read(&mut self, request: Request) -> Result<u64, Self::Error> {
                let mut frame = self.framing.frame(request, None)?;
                let (address, reply) = frame.halves();
                self.i2c.write_read(self.address, address, reply) $($await)*.map_err(BusError::Bus)?;
                Ok(frame.value())
            }

            $($async)? fn write(&mut self, request: Request, value: u64) -> Result<(), Self::Error> {
                let mut frame = self.framing.frame(request, Some(value))?;
                self.i2c.write(self.address, frame.whole()) $($await)*.map_err(BusError::Bus)
            }
        }

        impl<S: $hal::spi::SpiDevice> super::$bus for SpiBus<S> {
            $($async)? fn read(&mut self, request: Request) -> Result<u64, Self::Error> {
                let mut frame = self.framing.frame(request, None)?;
                self.spi.transfer_in_place(frame.whole()) $($await)*.map_err(BusError::Bus)?;
                Ok(frame.value())
            }

            $($async)? fn write(&mut self, request: Request, value: u64) -> Result<(), Self::Error> {
                let mut frame = self.framing.frame(request, Some(value))?;
                self.spi.write(frame.whole()) $($await)*.map_err(BusError::Bus)
            }
        }
    };
}

buses!(Bus, embedded_hal, [], []);
#[cfg(feature = "embedded-hal-async")]
buses!(AsyncBus, embedded_hal_async, [async], [.await]);

impl<E: fmt::Debug> fmt::Display for BusError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "the bus failed: {error:?}"),
            Self::Address(address) => write!(
                f,
                "the register address {address:#x} does not fit beside the flags in the framing's address bytes"
            ),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for BusError<E> {}
