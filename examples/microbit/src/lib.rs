//! The drivers that both programs use.
#![no_std]
#![forbid(unsafe_code)]

use cortex_m_semihosting::debug;
use nrf51::timer0::{self, Timer0Regs};
use nrf51::uart0::{self, Uart0Regs};

pub struct Serial(Uart0Regs);

impl Serial {
    /// Sends on the pin that the micro:bit's USB port listens to.
    pub fn new(mut uart: Uart0Regs) -> Self {
        uart.pseltxd_mut().write(24);
        uart.baudrate_mut().write(uart0::BaudrateBits::new().with_baudrate(uart0::BaudrateBaudrate::Baud115200));
        uart.enable_mut().write(uart0::EnableBits::new().with_enable(uart0::EnableEnable::Enabled));
        uart.tasks_starttx_mut().write(1);
        Self(uart)
    }

    pub fn print(&mut self, text: &[u8]) {
        for byte in text {
            self.0.txd_mut().write(uart0::TxdBits::new().with_txd(*byte));
            while self.0.events_txdrdy().read() == 0 {}
            self.0.events_txdrdy_mut().write(0);
        }
    }
}

pub struct Ticker(Timer0Regs);

impl Ticker {
    /// Raises the timer's interrupt every 10 ms.
    pub fn new(mut timer: Timer0Regs) -> Self {
        timer.prescaler_mut().write(timer0::PrescalerBits::new().with_prescaler(4));
        timer.cc_mut().get(0).unwrap().write(10_000);
        timer.shorts_mut().modify(|shorts| shorts.with_compare0_clear(timer0::DisabledOrEnabled::Enabled));
        timer.intenset_mut().write(timer0::IntensetBits::new().with_compare0_write(timer0::IntensetCompareWrite::Set));
        timer.tasks_start_mut().write(1);
        Self(timer)
    }

    pub fn acknowledge(&mut self) {
        self.0.events_compare_mut().get(0).unwrap().write(0);
    }
}

/// Ends QEMU.
pub fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(Err(()))
}
