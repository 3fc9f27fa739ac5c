// The registers of DEMO1, written by `overlay import` from its SVD file.
// Free to use.
// No warranty.

/// Serial port
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod uart1 {
    pub use super::uart0::*;

    /// The address of `UART1`.
    pub const BASE: usize = 0x4000_2000;

    pub use super::uart0::{Uart0 as Uart1, Uart0Parts as Uart1Parts, Uart0Regs as Uart1Regs};
}

/// Serial port
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod uart0 {
    use layout_core::Overlay;

    /// The address of `UART0`.
    pub const BASE: usize = 0x4000_1000;

    /// The registers of `UART0`.
    #[derive(Overlay)]
    #[overlay(registers, size = 0x14)]
    pub struct Uart0 {
        /// Received byte
        ///
        /// A read changes something else in the device.
        #[overlay(at = 0x00, access = ro, read_effect)]
        pub rxd: u8,
        /// Byte to send
        #[overlay(at = 0x00, alias, access = wo)]
        pub txd: u8,
        /// Control
        #[overlay(at = 0x04)]
        pub ctrl: Ctrl,
        /// `STATUS`
        #[overlay(at = 0x08)]
        pub status: Status,
        /// `ERRORS`
        #[overlay(at = 0x0C, access = ro, read_effect)]
        pub errors: Errors,
        /// `INTENCLR`
        ///
        /// Writing 1 to a bit clears it.
        #[overlay(at = 0x10)]
        pub intenclr: Intenclr,
    }

    /// The fields of `CTRL`.
    #[derive(Overlay)]
    #[overlay(word = u32, default = 0x8000_0302)]
    pub struct Ctrl {
        /// Enable
        #[overlay(bit = 0)]
        pub en: bool,
        /// `PARITY`
        #[overlay(bits = 1..=2)]
        pub parity: CtrlParity,
        /// `STOP`
        #[overlay(bit = 3)]
        pub stop: CtrlStop,
        /// `CLOCK`
        #[overlay(bits = 4..=6)]
        pub clock: CtrlClock,
        /// Loopback
        ///
        /// 0: Off
        ///
        /// 1: On
        #[overlay(bit = 7)]
        pub r#loop: bool,
        /// `DIV`
        ///
        /// Write only 1 to 4000.
        #[overlay(bits = 8..=19)]
        pub div: u16,
        /// `Reserved`
        #[overlay(bits = 20..=31)]
        _reserved20: u16,
    }

    /// The values of `CTRL.PARITY` and `ERRORS.SEEN`.
    #[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
    #[overlay(bits = 2)]
    pub enum CtrlParity {
        /// No parity bit
        None = 0,
        /// `EVEN`
        Even = 1,
        /// `ODD`
        Odd = 2,
    }

    /// The values of `CTRL.STOP`.
    #[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
    #[overlay(bits = 1, exhaustive)]
    pub enum CtrlStop {
        /// `ONE`
        One = 0,
        /// `TWO`
        Two = 1,
    }

    /// The values of `CTRL.CLOCK`.
    #[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
    #[overlay(bits = 3)]
    #[repr(u8)]
    pub enum CtrlClock {
        /// `BUS`
        Bus = 0,
        /// `CRYSTAL`
        Crystal = 7,
        /// `STOPPED`
        #[overlay(other)]
        Stopped(u8) = 1,
    }

    /// The fields of `STATUS`.
    #[derive(Overlay)]
    #[overlay(word = u16)]
    pub struct Status {
        /// `BUSY`
        #[overlay(bit = 0, access = ro)]
        pub busy: bool,
        /// `FLUSH`
        #[overlay(bit = 1, access = wo)]
        pub flush: bool,
        /// `DONE`
        ///
        /// Writing 1 to a bit clears it.
        #[overlay(bit = 2, access = w1c)]
        pub done: bool,
        /// `LOST`
        ///
        /// Writing 0 to a bit clears it.
        #[overlay(bit = 3, access = w0c)]
        pub lost: bool,
        /// `START`
        ///
        /// Writing 1 to a bit sets it.
        #[overlay(bit = 4, access = w1s)]
        pub start: bool,
        /// `HOLD`
        ///
        /// Writing 0 to a bit sets it.
        #[overlay(bit = 5, access = w0s)]
        pub hold: bool,
        /// `RTS`
        ///
        /// Writing 1 to a bit toggles it.
        #[overlay(bit = 6, access = w1t)]
        pub rts: bool,
        /// `DTR`
        ///
        /// Writing 0 to a bit toggles it.
        #[overlay(bit = 7, access = w0t)]
        pub dtr: bool,
    }

    /// The fields of `ERRORS`.
    #[derive(Overlay)]
    #[overlay(word = u32)]
    pub struct Errors {
        /// `COUNT`
        ///
        /// A read clears it.
        #[overlay(bits = 0..=3, access = ro)]
        pub count: u8,
        /// `SEEN`
        #[overlay(bits = 4..=5, access = ro)]
        pub seen: CtrlParity,
    }

    /// The fields of `INTENCLR`.
    #[derive(Overlay)]
    #[overlay(word = u32)]
    pub struct Intenclr {
        /// `RX`
        #[overlay(bit = 0, access = ro)]
        pub rx: DisabledOrEnabled,
        /// `RX_WRITE`
        #[overlay(bit = 0, alias, access = w1c)]
        pub rx_write: OnlyClear,
        /// `TX`
        #[overlay(bit = 1, access = ro)]
        pub tx: DisabledOrEnabled,
        /// `TX_WRITE`
        #[overlay(bit = 1, alias, access = w1c)]
        pub tx_write: OnlyClear,
    }

    /// The values of `INTENCLR.RX` and `INTENCLR.TX`.
    #[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
    #[overlay(bits = 1, exhaustive)]
    pub enum DisabledOrEnabled {
        /// `Disabled`
        Disabled = 0,
        /// `Enabled`
        Enabled = 1,
    }

    /// The values of `INTENCLR.RX_WRITE` and `INTENCLR.TX_WRITE`.
    #[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
    #[overlay(bits = 1)]
    pub enum OnlyClear {
        /// `Clear`
        Clear = 1,
    }
}

/// Copier 0
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod dma0 {
    use layout_core::Overlay;

    /// The address of `DMA0`.
    pub const BASE: usize = 0x5000_0000;

    /// The registers of `DMA0`.
    #[derive(Overlay)]
    #[overlay(registers, pad_to = 0x68)]
    pub struct Dma0 {
        /// Level of channel n
        ///
        /// The bits `0xF000` are not defined after a reset.
        #[overlay(at = 0x00, stride = 0x04, default = 0x00FF)]
        pub level: [u16; 3],
        /// `LIMIT`
        ///
        /// Only the first write after a reset counts.
        #[overlay(at = 0x02, stride = 0x04)]
        pub limit: [u16; 3],
        /// Inputs of side A
        #[overlay(at = 0x0C)]
        pub mux_a: Mux,
        /// Inputs of side B
        #[overlay(at = 0x0E)]
        pub mux_b: Mux,
        /// Control
        #[overlay(at = 0x10)]
        pub link: Link,
        /// `EVENTS`
        ///
        /// All of it is `ALL`: One bit a channel
        ///
        /// Writing 1 to a bit clears it.
        #[overlay(at = 0x14, access = w1c)]
        pub events: u16,
        /// Channel
        #[overlay(at = 0x20, stride = 0x20)]
        pub ch: [Ch; 2],
        /// `TIME`
        #[overlay(at = 0x60)]
        pub time: u16,
        /// `TIME`
        #[overlay(at = 0x60, alias)]
        pub time_wide: u64,
        /// `TIME_HIGH`
        #[overlay(at = 0x61, alias)]
        pub time_high: u8,
    }

    /// The fields of `MUX_`.
    #[derive(Overlay)]
    #[overlay(word = u16)]
    pub struct Mux {
        /// `SOURCE`
        #[overlay(bits = 0..=2, stride = 4)]
        pub source: [u8; 4],
        /// `ON`
        #[overlay(bit = 3, stride = 4)]
        pub on: [bool; 4],
    }

    pub use super::uart0::{Ctrl as Link, CtrlBits as LinkBits};

    pub use super::uart0::CtrlParity as LinkParity;

    pub use super::uart0::CtrlStop as LinkStop;

    pub use super::uart0::CtrlClock as LinkClock;

    /// The registers of `CH`.
    #[derive(Overlay)]
    #[overlay(registers, size = 0x11)]
    pub struct Ch {
        /// `COUNT`
        #[overlay(at = 0x00)]
        pub count: u32,
        /// `FROM`
        #[overlay(at = 0x04)]
        pub from: ChFrom,
        /// `TO`
        #[overlay(at = 0x0C)]
        pub to: ChFrom,
    }

    /// The registers of `CH.FROM` and `CH.TO`.
    #[derive(Overlay)]
    #[overlay(registers, size = 0x05)]
    pub struct ChFrom {
        /// `ADDRESS`
        #[overlay(at = 0x00)]
        pub address: u32,
        /// `STEP`
        #[overlay(at = 0x04)]
        pub step: u8,
    }
}

/// Copier 1
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod dma1 {
    pub use super::dma0::*;

    /// The address of `DMA1`.
    pub const BASE: usize = 0x5000_0400;

    pub use super::dma0::{Dma0 as Dma1, Dma0Parts as Dma1Parts, Dma0Regs as Dma1Regs};
}

/// The numbers of the interrupts.
#[allow(dead_code)]
pub mod interrupts {
    /// A byte came or went
    pub const UART0: u32 = 5;
    /// `UART1`
    pub const UART1: u32 = 6;
}
