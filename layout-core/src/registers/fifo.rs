//! Any number of bytes at one address.

use core::fmt;
use core::marker::PhantomData;

use super::access::{ReadWrite, Readable, Writable};
use super::block::{Handle, Invariant, Part};
use super::{AsyncByteBus, ByteBus, ByteRequest, Transport, Window};
use crate::bits::Declared;

const REQUEST: ByteRequest = ByteRequest { address: 0, fifo: true };

/// A register marked `fifo`, reached through `H`, with the access `A`.
///
/// Each call is one transfer, however long. With no bytes there is none, since a device could take
/// the address alone for a command.
pub struct Fifo<H, A = ReadWrite> {
    port: H,
    access: Invariant<A>,
}

impl<H: fmt::Debug, A> fmt::Debug for Fifo<H, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Fifo").field(&self.port).finish()
    }
}

impl<'a, Block: Part, B: Transport> Handle<Block, Window<'a, B>> {
    /// The FIFO at `P`.
    #[folded]
    pub fn fifo<P: Declared, A>(self) -> Fifo<Window<'a, B>, A> {
        Fifo { port: self.descend::<P, u8, (), 1>(), access: PhantomData }
    }
}

macro_rules! operations {
    ($bus:ident [$($async:tt)?] [$($await:tt)*] $read_into:ident $write_from:ident) => {
        impl<B: $bus, A> Fifo<Window<'_, B>, A> {
            /// Takes as many bytes from the device as fill `bytes`.
            ///
            /// # Errors
            ///
            /// If the bus fails, or cannot carry so many at once. Some of the bytes may have been changed.
            #[inline]
            pub $($async)? fn $read_into(&mut self, bytes: &mut [u8]) -> Result<(), B::Error>
            where
                A: Readable,
            {
                if bytes.is_empty() { Ok(()) } else { $bus::read_bytes(&mut self.port, REQUEST, bytes) $($await)* }
            }

            /// Gives these bytes to the device.
            ///
            /// # Errors
            ///
            /// If the bus fails, or cannot carry so many at once.
            #[inline]
            pub $($async)? fn $write_from(&mut self, bytes: &[u8]) -> Result<(), B::Error>
            where
                A: Writable,
            {
                if bytes.is_empty() { Ok(()) } else { $bus::write_bytes(&mut self.port, REQUEST, bytes) $($await)* }
            }
        }
    };
}

operations!(ByteBus [] [] read_into write_from);
operations!(AsyncByteBus [async] [.await] read_into_async write_from_async);
