//! The registers of the LM3S6965 that this firmware uses.

use layout_core::Overlay;

pub const SYSTEM_CONTROL: *mut u8 = 0x400F_E000_usize as _;
pub const GPIO_A: *mut u8 = 0x4000_4000_usize as _;
pub const UART_0: *mut u8 = 0x4000_C000_usize as _;
pub const TIMER_0: *mut u8 = 0x4003_0000_usize as _;
pub const NVIC: *mut u8 = 0xE000_E100_usize as _;

pub const TIMER_0A_INTERRUPT: usize = 19;

#[derive(Overlay)]
#[overlay(registers)]
pub struct SystemControl {
    #[overlay(at = 0x104)]
    pub clocks: Clocks,
    pub gpio_clocks: GpioClocks,
}

#[derive(Overlay)]
#[overlay(word = u32)]
pub struct Clocks {
    pub uart0: bool,
    #[overlay(bit = 16)]
    pub timer0: bool,
}

#[derive(Overlay)]
#[overlay(word = u32)]
pub struct GpioClocks {
    pub port_a: bool,
}

/// One bit for each pin.
#[derive(Overlay)]
#[overlay(registers)]
pub struct Gpio {
    #[overlay(at = 0x420)]
    pub alternate_function: u32,
    #[overlay(at = 0x51C)]
    pub digital_enable: u32,
}

#[derive(Overlay)]
#[overlay(registers)]
pub struct Nvic {
    #[overlay(access = w1s)]
    pub set_enable: [u32; 2],
}

/// A PL011.
#[derive(Overlay)]
#[overlay(registers)]
pub struct Uart {
    /// Reading takes a byte from the receive queue.
    #[overlay(read_effect)]
    pub data: UartData,
    #[overlay(at = 0x18, access = ro)]
    pub flags: UartFlags,
    #[overlay(at = 0x24)]
    pub divisor: u32,
    /// In 64ths.
    pub divisor_fraction: u32,
    pub line: UartLine,
    #[overlay(assert_offset = 0x30)]
    pub control: UartControl,
}

#[derive(Overlay)]
#[overlay(word = u32)]
pub struct UartData {
    pub byte: u8,
    /// Framing, parity, break and overrun.
    #[overlay(bits = 4, access = ro)]
    pub errors: u8,
}

#[derive(Overlay)]
#[overlay(word = u32)]
pub struct UartFlags {
    #[overlay(bit = 3)]
    pub busy: bool,
    pub receive_empty: bool,
    pub transmit_full: bool,
}

#[derive(Overlay)]
#[overlay(word = u32)]
pub struct UartLine {
    #[overlay(bit = 4)]
    pub queues: bool,
    pub length: WordLength,
}

#[derive(Overlay)]
#[overlay(bits = 2, exhaustive)]
pub enum WordLength {
    Five,
    Six,
    Seven,
    Eight,
}

#[derive(Overlay)]
#[overlay(word = u32)]
pub struct UartControl {
    pub enable: bool,
    #[overlay(bit = 8, default = true)]
    pub transmit: bool,
    #[overlay(default = true)]
    pub receive: bool,
}

/// A general-purpose timer, used as one of 32 bits.
#[derive(Overlay)]
#[overlay(registers)]
pub struct Timer {
    pub configuration: u32,
    pub mode: TimerMode,
    #[overlay(at = 0x0C)]
    pub control: TimerControl,
    #[overlay(at = 0x18)]
    pub unmasked: TimerEvents,
    #[overlay(access = ro)]
    pub pending: TimerEvents,
    #[overlay(at = 0x24, access = w1c)]
    pub clear: TimerEvents,
    pub period: u32,
}

#[derive(Overlay)]
#[repr(u32)]
pub enum TimerMode {
    OneShot = 1,
    Periodic = 2,
}

#[derive(Overlay)]
#[overlay(word = u32)]
pub struct TimerControl {
    pub enable: bool,
}

#[derive(Overlay)]
#[overlay(word = u32)]
pub struct TimerEvents {
    pub timeout: bool,
}
