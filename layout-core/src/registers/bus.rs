//! What carries the accesses of a block that is not memory-mapped.

use core::fmt;

use crate::Endian;

/// One access to one register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// The register's address: its byte offset, or with `addressing = index` its index.
    pub address: u32,
    /// Its size in bytes, from 1 to 8.
    pub size: usize,
    /// Its byte order, if its description states one. Otherwise the bus uses the device's.
    pub endian: Option<Endian>,
}

/// What [`Bus`] and [`AsyncBus`] have in common.
pub trait Transport {
    /// Why an access can fail.
    type Error;
}

/// A blocking bus, for `FooRegs::on`.
pub trait Bus: Transport {
    /// Reads a register.
    ///
    /// # Errors
    ///
    /// If the bus or the device fails.
    fn read(&mut self, request: Request) -> Result<u64, Self::Error>;

    /// Writes a register.
    ///
    /// # Errors
    ///
    /// If the bus or the device fails.
    fn write(&mut self, request: Request, value: u64) -> Result<(), Self::Error>;
}

/// An asynchronous bus, for `FooRegs::on`. A register's functions for it end in `_async`.
pub trait AsyncBus: Transport {
    /// Reads a register.
    fn read(&mut self, request: Request) -> impl Future<Output = Result<u64, Self::Error>>;
    /// Writes a register.
    fn write(&mut self, request: Request, value: u64) -> impl Future<Output = Result<(), Self::Error>>;
}

/// The part of a bus that starts at some address. It is what a register or a nested block borrows.
pub struct Window<'a, B> {
    pub(super) bus: &'a mut B,
    pub(super) base: u32,
}

impl<B> Window<'_, B> {
    #[folded]
    fn shift(&self, request: Request) -> Request {
        Request { address: self.base.wrapping_add(request.address), ..request }
    }
}

impl<B> fmt::Debug for Window<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Window").field("base", &self.base).finish_non_exhaustive()
    }
}

impl<B: Transport> Transport for Window<'_, B> {
    type Error = B::Error;
}

impl<B: Bus> Bus for Window<'_, B> {
    #[folded]
    fn read(&mut self, request: Request) -> Result<u64, B::Error> {
        self.bus.read(self.shift(request))
    }

    #[folded]
    fn write(&mut self, request: Request, value: u64) -> Result<(), B::Error> {
        self.bus.write(self.shift(request), value)
    }
}

impl<B: AsyncBus> AsyncBus for Window<'_, B> {
    #[folded]
    fn read(&mut self, request: Request) -> impl Future<Output = Result<u64, B::Error>> {
        self.bus.read(self.shift(request))
    }

    #[folded]
    fn write(&mut self, request: Request, value: u64) -> impl Future<Output = Result<(), B::Error>> {
        self.bus.write(self.shift(request), value)
    }
}

impl<B: Transport> Transport for &mut B {
    type Error = B::Error;
}

impl<B: Bus> Bus for &mut B {
    #[folded]
    fn read(&mut self, request: Request) -> Result<u64, B::Error> {
        B::read(self, request)
    }

    #[folded]
    fn write(&mut self, request: Request, value: u64) -> Result<(), B::Error> {
        B::write(self, request, value)
    }
}

impl<B: AsyncBus> AsyncBus for &mut B {
    #[folded]
    fn read(&mut self, request: Request) -> impl Future<Output = Result<u64, B::Error>> {
        B::read(self, request)
    }

    #[folded]
    fn write(&mut self, request: Request, value: u64) -> impl Future<Output = Result<(), B::Error>> {
        B::write(self, request, value)
    }
}
