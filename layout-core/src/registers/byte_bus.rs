//! What carries more than one number: records, bursts, FIFOs and commands.

use super::{AsyncBus, Bus, Transport, Window};
use crate::Endian;

/// Where some bytes go, or come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ByteRequest {
    /// The address of the first byte, as in a [`Request`](super::Request).
    pub address: u32,
    /// Whether all the bytes pass through that one address.
    pub fifo: bool,
}

/// What [`ByteBus`] and [`AsyncByteBus`] have in common.
pub trait ByteTransport: Transport {
    /// The device's byte order. It is that of a burst or a wide word whose description states none.
    fn endian(&self) -> Endian;
}

/// A blocking bus that can also carry a [`Burst`](super::Burst), a [`Fifo`](super::Fifo) and a command.
///
/// Each call is one transfer, of at least one byte. One that is too long must fail, and never be split.
pub trait ByteBus: Bus + ByteTransport {
    /// Fills `bytes` from the device.
    ///
    /// # Errors
    ///
    /// If the bus or the device fails. Some of the bytes may have been changed.
    fn read_bytes(&mut self, request: ByteRequest, bytes: &mut [u8]) -> Result<(), Self::Error>;

    /// Writes `bytes` to the device.
    ///
    /// # Errors
    ///
    /// If the bus or the device fails.
    fn write_bytes(&mut self, request: ByteRequest, bytes: &[u8]) -> Result<(), Self::Error>;

    /// Sends an address alone.
    ///
    /// # Errors
    ///
    /// If the bus or the device fails.
    fn send(&mut self, address: u32) -> Result<(), Self::Error>;
}

/// An asynchronous [`ByteBus`].
pub trait AsyncByteBus: AsyncBus + ByteTransport {
    /// Fills `bytes` from the device.
    fn read_bytes(&mut self, request: ByteRequest, bytes: &mut [u8]) -> impl Future<Output = Result<(), Self::Error>>;
    /// Writes `bytes` to the device.
    fn write_bytes(&mut self, request: ByteRequest, bytes: &[u8]) -> impl Future<Output = Result<(), Self::Error>>;
    /// Sends an address alone.
    fn send(&mut self, address: u32) -> impl Future<Output = Result<(), Self::Error>>;
}

impl<B: ByteTransport> ByteTransport for Window<'_, B> {
    #[folded]
    fn endian(&self) -> Endian {
        self.bus.endian()
    }
}

impl<B: ByteTransport> ByteTransport for &mut B {
    #[folded]
    fn endian(&self) -> Endian {
        B::endian(self)
    }
}

macro_rules! borrowed {
    ($bus:ident -> $result:ty) => {
        impl<B: $bus> $bus for Window<'_, B> {
            #[folded]
            fn read_bytes(&mut self, request: ByteRequest, bytes: &mut [u8]) -> $result {
                self.bus.read_bytes(ByteRequest { address: self.base.wrapping_add(request.address), ..request }, bytes)
            }

            #[folded]
            fn write_bytes(&mut self, request: ByteRequest, bytes: &[u8]) -> $result {
                self.bus.write_bytes(ByteRequest { address: self.base.wrapping_add(request.address), ..request }, bytes)
            }

            #[folded]
            fn send(&mut self, address: u32) -> $result {
                self.bus.send(self.base.wrapping_add(address))
            }
        }

        impl<B: $bus> $bus for &mut B {
            #[folded]
            fn read_bytes(&mut self, request: ByteRequest, bytes: &mut [u8]) -> $result {
                B::read_bytes(self, request, bytes)
            }

            #[folded]
            fn write_bytes(&mut self, request: ByteRequest, bytes: &[u8]) -> $result {
                B::write_bytes(self, request, bytes)
            }

            #[folded]
            fn send(&mut self, address: u32) -> $result {
                B::send(self, address)
            }
        }
    };
}

borrowed!(ByteBus -> Result<(), B::Error>);
borrowed!(AsyncByteBus -> impl Future<Output = Result<(), B::Error>>);
