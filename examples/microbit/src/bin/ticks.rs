//! Takes the peripherals, and prints a line for each of three timer interrupts.
#![no_std]
#![no_main]

use core::cell::{Cell, RefCell};

use cortex_m::peripheral::NVIC;
use critical_section::Mutex;
use microbit::{Serial, Ticker};
use nrf51::{Interrupt, Peripherals, interrupt};

static TICKER: Mutex<RefCell<Option<Ticker>>> = Mutex::new(RefCell::new(None));
static TICKS: Mutex<Cell<u32>> = Mutex::new(Cell::new(0));

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = Peripherals::take().unwrap();
    let mut serial = Serial::new(chip.uart0);
    serial.print(if Peripherals::take().is_none() { b"taken once\n" } else { b"taken twice\n" });
    critical_section::with(|section| TICKER.replace(section, Some(Ticker::new(chip.timer0))));
    // SAFETY: no critical section relies on this interrupt being masked.
    unsafe { NVIC::unmask(Interrupt::TIMER0) };
    for seen in 0..3 {
        while critical_section::with(|section| TICKS.borrow(section).get()) <= seen {
            cortex_m::asm::wfi();
        }
        serial.print(b"tick\n");
    }
    microbit::exit(Ok(()))
}

#[interrupt]
fn TIMER0() {
    critical_section::with(|section| {
        if let Some(ticker) = TICKER.borrow_ref_mut(section).as_mut() {
            ticker.acknowledge();
        }
        TICKS.borrow(section).set(TICKS.borrow(section).get() + 1);
    });
}
