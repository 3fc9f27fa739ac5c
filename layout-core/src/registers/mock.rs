//! A device for tests, which records accesses and plays scripted reads.

use core::cell::RefCell;
use core::fmt;
use core::ops::Deref;

use super::reset::reset_value;
use super::{AsyncBus, Bus, Request, Transport};
use crate::layout::Kind;
use crate::{Layout, Overlay};

/// A stand-in for a device, to test drivers on the host.
///
/// `FooRegs::on(&mock)` uses it as a blocking or asynchronous bus, and `FooRegs::mock(&mock)` as
/// memory at address 0. Values are the registers' numbers, in no byte order.
///
/// A read takes the next value that is [scripted](Self::script) for its address. Failing that, it
/// gives the last value that was [set](Self::set) or written there. Failing that too, it is a
/// [`MockError`], or as memory a panic.
///
/// It allocates nothing, and so holds at most `N` accesses between two calls of
/// [`take`](Self::take), `N` scripted reads and `N` addresses.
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

/// Whether a [`Transfer`] read or wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From the device.
    Read,
    /// To the device.
    Write,
}

/// One access that a [`Mock`] has seen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Transfer {
    /// Whether it read or wrote.
    pub direction: Direction,
    /// The register's address.
    pub address: u32,
    /// The register's size in bytes.
    pub size: usize,
    /// The value.
    pub value: u64,
}

/// The accesses that a [`Mock`] has seen, in order. It dereferences to a slice.
#[derive(Clone)]
pub struct Transfers<const N: usize> {
    all: [Transfer; N],
    len: usize,
}

/// Why an access to a [`Mock`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MockError {
    /// [`Mock::fail_after`] asked for it.
    Injected,
    /// No value was scripted, set or written for the read of this address.
    Unscripted(u32),
    /// The value for this address has more bits than the register that read it.
    TooWide(u32),
    /// The mock has no room for more accesses or addresses.
    Full,
}

impl Transfer {
    /// A read of `size` bytes that gave `value`.
    #[must_use]
    pub const fn read(address: u32, size: usize, value: u64) -> Self {
        Self { direction: Direction::Read, address, size, value }
    }

    /// A write of `size` bytes.
    #[must_use]
    pub const fn write(address: u32, size: usize, value: u64) -> Self {
        Self { direction: Direction::Write, address, size, value }
    }
}

impl<const N: usize> Transfers<N> {
    const EMPTY: Self = Self { all: [Transfer::read(0, 0, 0); N], len: 0 };

    fn push(&mut self, transfer: Transfer) -> Result<(), MockError> {
        *self.all.get_mut(self.len).ok_or(MockError::Full)? = transfer;
        self.len += 1;
        Ok(())
    }

    /// Takes out the first value for an address.
    fn remove(&mut self, address: u32) -> Option<u64> {
        let index = self.iter().position(|transfer| transfer.address == address)?;
        self.all[index..self.len].rotate_left(1);
        self.len -= 1;
        Some(self.all[self.len].value)
    }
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
            expect(self.0.borrow_mut().script.push(Transfer::read(address, 0, value)));
        }
    }

    /// Gives this value to every unscripted read of an address, until that is written.
    ///
    /// # Panics
    ///
    /// If more than `N` addresses would have values.
    #[track_caller]
    pub fn set(&self, address: u32, value: u64) {
        expect(self.0.borrow_mut().keep(address, value));
    }

    /// Gives every register of the block `T` its reset value, as [`set`](Self::set) would. One without a
    /// `default` gets 0. Aliases are left out.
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
        for field in block.fields.iter().filter(|field| !field.reserved && !field.alias) {
            let (ty, size) = (field.ty.leaf(), (field.bit_width / 8) as usize);
            for index in 0..field.ty.leaves() {
                let address = base + (field.bit_offset + index * field.stride) / 8;
                match ty.layout() {
                    Some(inner) if matches!(inner.kind, Kind::Registers { .. }) => self.set_block(inner, address),
                    _ if (1..=8).contains(&size) => self.set(address as u32, reset_value(ty, Some(field), size)),
                    _ => {}
                }
            }
        }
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
        self.0.borrow().script.len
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

    fn keep(&mut self, address: u32, value: u64) -> Result<(), MockError> {
        self.standing.remove(address);
        self.standing.push(Transfer::read(address, 0, value))
    }

    fn read(&mut self, address: u32, size: usize) -> Result<u64, MockError> {
        self.burn_fuse()?;
        let standing = self.standing.iter().find(|kept| kept.address == address).map(|kept| kept.value);
        let value = self.script.remove(address).or(standing).ok_or(MockError::Unscripted(address))?;
        if size < 8 && value >> (size * 8) != 0 {
            return Err(MockError::TooWide(address));
        }
        self.log.push(Transfer::read(address, size, value)).map(|()| value)
    }

    fn write(&mut self, address: u32, size: usize, value: u64) -> Result<(), MockError> {
        self.burn_fuse()?;
        self.log.push(Transfer::write(address, size, value))?;
        self.keep(address, value)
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
    )*};
}

buses!(Mock<N>, &Mock<N>);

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
        write!(f, "{verb}({:#x}, {}, {:#x})", self.address, self.size, self.value)
    }
}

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
