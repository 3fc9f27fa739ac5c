//! A device for tests, which records accesses and plays scripted reads.

use core::cell::RefCell;
use core::fmt;

use super::reset::{fill_reset, reset_value};
use super::{
    AsyncBus, AsyncByteBus, Bus, ByteBus, ByteRequest, ByteTransport, Request, Transfer, Transfers, Transport,
};
use crate::layout::{FieldLayout, Kind, Place, Type};
use crate::{Endian, Layout, Overlay};

/// A stand-in for a device, to test drivers on the host.
///
/// `FooRegs::on(&mock)` uses it as a blocking or asynchronous bus, and `FooRegs::mock(&mock)` as
/// memory at address 0. Values are the registers' numbers, in no byte order.
///
/// A read takes the next value that is [scripted](Self::script) for its address. Failing that, it
/// gives the last value that was [set](Self::set) or written there. Failing that too, it is a
/// [`MockError`], or as memory a panic.
///
/// A burst or a FIFO has bytes instead, which all belong to its first address. They are little-endian where
/// the description states no order. What is written to a FIFO is not read back, and what is written to a mirror
/// does not change its register.
///
/// It allocates nothing, and so holds at most `N` accesses and `N` bytes between two calls of
/// [`take`](Self::take), `N` scripted values or bytes, and `N` that are set or written.
#[derive(Debug)]
pub struct Mock<const N: usize = 256>(RefCell<State<N>>);

#[derive(Debug)]
struct State<const N: usize> {
    log: Transfers<N>,
    script: Transfers<N>,
    standing: Transfers<N>,
    /// How many more accesses succeed before one fails.
    fuse: Option<usize>,
}

/// Why an access to a [`Mock`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MockError {
    /// [`Mock::fail_after`] asked for it.
    Injected,
    /// No value, or too few bytes, were scripted, set or written for the read of this address.
    Unscripted(u32),
    /// The value for this address has more bits than the register that read it.
    TooWide(u32),
    /// The mock has no room for more accesses or addresses.
    Full,
}

impl Mock {
    /// A mock with room for 256 accesses.
    #[must_use]
    pub const fn new() -> Self {
        Self::with_capacity()
    }
}

impl Default for Mock {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> Mock<N> {
    /// A mock with room for `N` accesses: `Mock::<4096>::with_capacity()`.
    #[must_use]
    pub const fn with_capacity() -> Self {
        Self(RefCell::new(State {
            log: Transfers::EMPTY,
            script: Transfers::EMPTY,
            standing: Transfers::EMPTY,
            fuse: None,
        }))
    }

    /// Gives these values to the next reads of an address, one each, after any that are waiting.
    ///
    /// # Panics
    ///
    /// If more than `N` values would be waiting.
    #[track_caller]
    pub fn script(&self, address: u32, values: impl IntoIterator<Item = u64>) {
        for value in values {
            expect(self.0.borrow_mut().script.push(Transfer::read(address, 0, value), &[]).ok_or(MockError::Full));
        }
    }

    /// Gives these bytes to the next reads of a burst or a FIFO, each of which takes as many as it needs.
    ///
    /// # Panics
    ///
    /// If more than `N` would be waiting.
    #[track_caller]
    pub fn script_bytes(&self, address: u32, bytes: &[u8]) {
        self.script(address, bytes.iter().copied().map(u64::from));
    }

    /// Gives these bytes to every unscripted read of a burst, until that is written.
    ///
    /// # Panics
    ///
    /// If more than `N` values and bytes would be kept.
    #[track_caller]
    pub fn set_bytes(&self, address: u32, bytes: &[u8]) {
        expect(self.0.borrow_mut().keep(address, bytes.iter().copied().map(u64::from)));
    }

    /// Gives this value to every unscripted read of an address, until that is written.
    ///
    /// # Panics
    ///
    /// If more than `N` addresses would have values.
    #[track_caller]
    pub fn set(&self, address: u32, value: u64) {
        expect(self.0.borrow_mut().keep(address, [value]));
    }

    /// Gives every register of the block `T` its reset value, as [`set`](Self::set) would. One without a
    /// `default` gets 0. Aliases and FIFOs are left out.
    ///
    /// # Panics
    ///
    /// If more than `N` addresses would have values.
    #[track_caller]
    pub fn set_defaults<T: Overlay>(&self) {
        self.set_block(T::LAYOUT, 0);
    }

    #[track_caller]
    fn set_block(&self, block: &Layout, base: u64) {
        for field in block.fields.iter().filter(|field| !field.reserved && !field.alias && !field.fifo) {
            if field.burst {
                self.set_burst((base + field.bit_offset / 8) as u32, &field.ty, field);
                continue;
            }
            let (ty, size) = (field.ty.leaf(), (field.bit_width / 8) as usize);
            for index in 0..field.ty.leaves() {
                let address = base + (field.bit_offset + index * field.stride) / 8;
                match ty.layout() {
                    Some(inner) if matches!(inner.kind, Kind::Registers { .. }) => self.set_block(inner, address),
                    Some(inner) if size > 8 || matches!(inner.kind, Kind::Record | Kind::Union) => {
                        self.set_burst(address as u32, ty, field);
                    }
                    _ if (1..=8).contains(&size) => self.set(address as u32, reset_value(ty, Some(field), size)),
                    _ => {}
                }
            }
        }
    }

    #[track_caller]
    fn set_burst(&self, address: u32, ty: &Type, field: &FieldLayout) {
        let (mut room, width) = ([0; N], field.bit_width as usize);
        let bytes = expect(room.get_mut(..width / 8 * ty.leaves() as usize).ok_or(MockError::Full));
        let place = Place { stride: width as isize, ..Place::whole(width, field.endian == Some(Endian::Big)) };
        fill_reset(ty, Some(field), place, bytes);
        self.set_bytes(address, bytes);
    }

    /// Lets `count` accesses succeed, and fails the one after them.
    pub fn fail_after(&self, count: usize) {
        self.0.borrow_mut().fuse = Some(count);
    }

    /// The accesses that have succeeded since the last call.
    #[must_use]
    pub fn take(&self) -> Transfers<N> {
        core::mem::replace(&mut self.0.borrow_mut().log, Transfers::EMPTY)
    }

    /// How many scripted values have not been read.
    #[must_use]
    pub fn unread(&self) -> usize {
        self.0.borrow().script.len()
    }

    #[track_caller]
    pub(super) fn load_mapped(&self, address: usize, size: usize) -> u64 {
        expect(self.0.borrow_mut().read(address as u32, size))
    }

    #[track_caller]
    pub(super) fn store_mapped(&self, address: usize, size: usize, value: u64) {
        expect(self.0.borrow_mut().write(address as u32, size, value));
    }
}

#[track_caller]
fn expect<T>(result: Result<T, MockError>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

impl<const N: usize> State<N> {
    fn burn_fuse(&mut self) -> Result<(), MockError> {
        let was_due = self.fuse == Some(0);
        self.fuse = self.fuse.and_then(|count| count.checked_sub(1));
        if was_due { Err(MockError::Injected) } else { Ok(()) }
    }

    fn keep(&mut self, address: u32, values: impl IntoIterator<Item = u64>) -> Result<(), MockError> {
        while self.standing.remove(address).is_some() {}
        let kept = values.into_iter().try_for_each(|value| self.standing.push(Transfer::read(address, 0, value), &[]));
        kept.ok_or(MockError::Full)
    }

    fn note(&mut self, transfer: Transfer, bytes: &[u8]) -> Result<(), MockError> {
        self.log.push(transfer, bytes).ok_or(MockError::Full)
    }

    fn read(&mut self, address: u32, size: usize) -> Result<u64, MockError> {
        self.burn_fuse()?;
        let standing = self.standing.values(address).next();
        let value = self.script.remove(address).or(standing).ok_or(MockError::Unscripted(address))?;
        if size < 8 && value >> (size * 8) != 0 {
            return Err(MockError::TooWide(address));
        }
        self.note(Transfer::read(address, size, value), &[]).map(|()| value)
    }

    fn write(&mut self, address: u32, size: usize, value: u64) -> Result<(), MockError> {
        self.burn_fuse()?;
        self.note(Transfer::write(address, size, value), &[])?;
        self.keep(address, [value])
    }

    fn read_bytes(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), MockError> {
        self.burn_fuse()?;
        let is_scripted = self.script.values(address).next().is_some();
        let mut values = if is_scripted { &self.script } else { &self.standing }.values(address);
        for byte in &mut *bytes {
            let value = values.next().ok_or(MockError::Unscripted(address))?;
            *byte = u8::try_from(value).map_err(|_| MockError::TooWide(address))?;
        }
        drop(values);
        bytes.iter().for_each(|_| _ = self.script.remove(address));
        self.note(Transfer::read_bytes(address, bytes.len()), bytes)
    }

    fn write_bytes(&mut self, ByteRequest { address, fifo }: ByteRequest, bytes: &[u8]) -> Result<(), MockError> {
        self.burn_fuse()?;
        self.note(Transfer::write_bytes(address, bytes.len()), bytes)?;
        if fifo { Ok(()) } else { self.keep(address, bytes.iter().copied().map(u64::from)) }
    }

    fn send(&mut self, address: u32) -> Result<(), MockError> {
        self.burn_fuse()?;
        self.note(Transfer::command(address), &[])
    }
}

macro_rules! buses {
    ($($mock:ty),*) => {$(
        impl<const N: usize> Transport for $mock {
            type Error = MockError;
        }

        impl<const N: usize> Bus for $mock {
            fn read(&mut self, request: Request) -> Result<u64, MockError> {
                self.0.borrow_mut().read(request.address, request.size)
            }

            fn write(&mut self, request: Request, value: u64) -> Result<(), MockError> {
                self.0.borrow_mut().write(request.address, request.size, value)
            }
        }

        impl<const N: usize> AsyncBus for $mock {
            async fn read(&mut self, request: Request) -> Result<u64, MockError> {
                Bus::read(self, request)
            }

            async fn write(&mut self, request: Request, value: u64) -> Result<(), MockError> {
                Bus::write(self, request, value)
            }
        }

        impl<const N: usize> ByteTransport for $mock {
            fn endian(&self) -> Endian {
                Endian::Little
            }
        }

        impl<const N: usize> ByteBus for $mock {
            fn read_bytes(&mut self, request: ByteRequest, bytes: &mut [u8]) -> Result<(), MockError> {
                self.0.borrow_mut().read_bytes(request.address, bytes)
            }

            fn write_bytes(&mut self, request: ByteRequest, bytes: &[u8]) -> Result<(), MockError> {
                self.0.borrow_mut().write_bytes(request, bytes)
            }

            fn send(&mut self, address: u32) -> Result<(), MockError> {
                self.0.borrow_mut().send(address)
            }
        }

        impl<const N: usize> AsyncByteBus for $mock {
            async fn read_bytes(&mut self, request: ByteRequest, bytes: &mut [u8]) -> Result<(), MockError> {
                ByteBus::read_bytes(self, request, bytes)
            }

            async fn write_bytes(&mut self, request: ByteRequest, bytes: &[u8]) -> Result<(), MockError> {
                ByteBus::write_bytes(self, request, bytes)
            }

            async fn send(&mut self, address: u32) -> Result<(), MockError> {
                ByteBus::send(self, address)
            }
        }
    )*};
}

buses!(Mock<N>, &Mock<N>);

impl fmt::Display for MockError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Injected => f.write_str("the mock was told to fail this access"),
            Self::Unscripted(address) => {
                write!(
                    f,
                    "the mock has no value for a read of {address:#x}; give it one with `script`, `set` or `set_defaults`"
                )
            }
            Self::TooWide(address) => {
                write!(f, "the mock's value for {address:#x} is wider than the register that reads it")
            }
            Self::Full => {
                f.write_str("the mock is full; call `take` more often, or make it with `Mock::<N>::with_capacity()`")
            }
        }
    }
}

impl core::error::Error for MockError {}
