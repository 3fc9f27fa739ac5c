//! Registers over the I2C and SPI traits of `embedded-hal` 1.0, blocking and asynchronous.

use embedded_hal::{i2c, spi};

use super::framing::MAX_ADDRESS_BYTES;
use super::{BusError, ByteRequest, ByteTransport, Direction, Framing, Request, Transport};
use crate::Endian;

/// The most bytes that an I2C write copies behind their address.
const MAX_COPIED: usize = 32;

/// The registers of a device on an I2C bus. A read is one `write_read`, and a write one `write`.
///
/// A write of more than 32 bytes, and a read of bytes that skips dummy ones, is one `transaction` instead. By the
/// contract of `embedded-hal`, that is the same on the wire.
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
/// address, and a write one `write`. A burst or a FIFO is one `transaction`: the address, then the bytes.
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

impl<I: embedded_hal::i2c::ErrorType> ByteTransport for I2cBus<I> {
    fn endian(&self) -> Endian {
        self.framing.endian
    }
}

impl<S: embedded_hal::spi::ErrorType> ByteTransport for SpiBus<S> {
    fn endian(&self) -> Endian {
        self.framing.endian
    }
}

macro_rules! buses {
    ($bus:ident, $byte_bus:ident, $hal:ident, [$($async:tt)?], [$($await:tt)*]) => {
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

        impl<I: $hal::i2c::I2c> super::$byte_bus for I2cBus<I> {
            $($async)? fn read_bytes(&mut self, request: ByteRequest, bytes: &mut [u8]) -> Result<(), Self::Error> {
                let mut head = self.framing.head(request, Direction::Read, bytes.len())?;
                let done = match head.halves() {
                    (address, []) => self.i2c.write_read(self.address, address, bytes) $($await)*,
                    (address, dummy) => {
                        let mut steps = [i2c::Operation::Write(address), i2c::Operation::Read(dummy), i2c::Operation::Read(bytes)];
                        self.i2c.transaction(self.address, &mut steps) $($await)*
                    }
                };
                done.map_err(BusError::Bus)
            }

            $($async)? fn write_bytes(&mut self, request: ByteRequest, bytes: &[u8]) -> Result<(), Self::Error> {
                let mut head = self.framing.head(request, Direction::Write, bytes.len())?;
                let address = head.whole();
                // Not every HAL joins two writes as it should, so the usual few bytes go in one.
                let done = if bytes.len() <= MAX_COPIED {
                    let mut joined = [0; MAX_ADDRESS_BYTES + MAX_COPIED];
                    joined.iter_mut().zip(address.iter().chain(bytes)).for_each(|(place, byte)| *place = *byte);
                    self.i2c.write(self.address, &joined[..address.len() + bytes.len()]) $($await)*
                } else {
                    let mut steps = [i2c::Operation::Write(address), i2c::Operation::Write(bytes)];
                    self.i2c.transaction(self.address, &mut steps) $($await)*
                };
                done.map_err(BusError::Bus)
            }

            $($async)? fn send(&mut self, address: u32) -> Result<(), Self::Error> {
                let mut frame = self.framing.command(address)?;
                self.i2c.write(self.address, frame.whole()) $($await)*.map_err(BusError::Bus)
            }
        }

        impl<S: $hal::spi::SpiDevice> super::$byte_bus for SpiBus<S> {
            $($async)? fn read_bytes(&mut self, request: ByteRequest, bytes: &mut [u8]) -> Result<(), Self::Error> {
                let mut head = self.framing.head(request, Direction::Read, bytes.len())?;
                bytes.fill(0);
                let mut steps = [spi::Operation::Write(head.whole()), spi::Operation::TransferInPlace(bytes)];
                self.spi.transaction(&mut steps) $($await)*.map_err(BusError::Bus)
            }

            $($async)? fn write_bytes(&mut self, request: ByteRequest, bytes: &[u8]) -> Result<(), Self::Error> {
                let mut head = self.framing.head(request, Direction::Write, bytes.len())?;
                let mut steps = [spi::Operation::Write(head.whole()), spi::Operation::Write(bytes)];
                self.spi.transaction(&mut steps) $($await)*.map_err(BusError::Bus)
            }

            $($async)? fn send(&mut self, address: u32) -> Result<(), Self::Error> {
                let mut frame = self.framing.command(address)?;
                self.spi.write(frame.whole()) $($await)*.map_err(BusError::Bus)
            }
        }
    };
}

buses!(Bus, ByteBus, embedded_hal, [], []);
#[cfg(feature = "embedded-hal-async")]
buses!(AsyncBus, AsyncByteBus, embedded_hal_async, [async], [.await]);
