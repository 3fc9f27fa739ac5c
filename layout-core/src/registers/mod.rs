//! Device registers: memory-mapped, on an I2C or SPI bus, or on a mock.
//!
//! A struct marked `registers` gets a `FooRegs`, whose accessors return a [`Register`], a
//! [`RegisterArray`] or a nested block, and on a bus also a [`Burst`] or a [`Fifo`]. No Rust reference to device
//! memory is ever made.
//!
//! ```
//! use layout_core::Overlay;
//! use layout_core::registers::{Mock, Transfer};
//!
//! #[derive(Overlay)]
//! #[overlay(word = u32)]
//! struct Status {
//!     enable: bool,
//!     #[overlay(bits = 8..=11, access = w1c)]
//!     pending: u8,
//! }
//!
//! #[derive(Overlay)]
//! #[overlay(registers)]
//! struct Uart {
//!     #[overlay(read_effect)]
//!     data: u32,
//!     status: Status,
//! }
//!
//! let mock = Mock::new();
//! mock.script(4, [0x500]);
//! let mut uart = UartRegs::on(&mock);
//! uart.status_mut().modify(|status| status.with_enable(true))?;
//! assert_eq!(mock.take(), [Transfer::read(4, 4, 0x500), Transfer::write(4, 4, 0x001)]);
//! # Ok::<(), layout_core::registers::MockError>(())
//! ```

pub mod access;
mod array;
#[allow(unsafe_code)]
mod at;
pub(crate) mod block;
mod burst;
mod bus;
mod byte_bus;
mod debug;
mod fifo;
mod flags;
#[cfg(feature = "embedded-hal")]
mod framing;
#[cfg(feature = "embedded-hal")]
mod hal;
mod mirror;
mod mmio;
mod mock;
mod operations;
pub(crate) mod port;
mod register;
mod reset;
mod slice;
mod transfers;
mod value;
#[allow(unsafe_code)]
mod volatile;

pub use array::RegisterArray;
pub use block::BlockField;
pub use burst::Burst;
pub use bus::{AsyncBus, Bus, Request, Transport, Window};
pub use byte_bus::{AsyncByteBus, ByteBus, ByteRequest, ByteTransport};
pub use fifo::Fifo;
#[cfg(feature = "embedded-hal")]
pub use framing::{BusError, Framing};
#[cfg(feature = "embedded-hal")]
pub use hal::{I2cBus, SpiBus};
pub use mmio::{Mmio, MmioRef};
pub use mock::{Mock, MockError};
pub use register::{Register, Shadow, Shadowed};
pub use slice::{RecordSlice, RegisterSlice};
pub use transfers::{Direction, Transfer, Transfers};
pub use value::{Read, Written};
pub use volatile::{Memory, Mirrored, Volatile};
