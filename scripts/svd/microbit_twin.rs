//! `examples/microbit/src/lib.rs` on svd2rust's crate, to compare sizes with.
#![no_std]

use cortex_m_semihosting::debug;
use nrf51::{Timer0, Uart0};

pub struct Serial(Uart0);

impl Serial {
    pub fn new(uart: Uart0) -> Self {
        uart.pseltxd().write(|w| unsafe { w.bits(24) });
        uart.baudrate().write(|w| w.baudrate().baud115200());
        uart.enable().write(|w| w.enable().enabled());
        uart.tasks_starttx().write(|w| unsafe { w.bits(1) });
        Self(uart)
    }

    pub fn print(&mut self, text: &[u8]) {
        for byte in text {
            self.0.txd().write(|w| unsafe { w.txd().bits(*byte) });
            while self.0.events_txdrdy().read().bits() == 0 {}
            self.0.events_txdrdy().write(|w| unsafe { w.bits(0) });
        }
    }
}

pub struct Ticker(Timer0);

impl Ticker {
    pub fn new(timer: Timer0) -> Self {
        timer.prescaler().write(|w| unsafe { w.prescaler().bits(4) });
        timer.cc(0).write(|w| unsafe { w.bits(10_000) });
        timer.shorts().modify(|_, w| w.compare0_clear().enabled());
        timer.intenset().write(|w| w.compare0().set_());
        timer.tasks_start().write(|w| unsafe { w.bits(1) });
        Self(timer)
    }

    pub fn acknowledge(&mut self) {
        self.0.events_compare(0).write(|w| unsafe { w.bits(0) });
    }
}

pub fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(Err(()))
}
