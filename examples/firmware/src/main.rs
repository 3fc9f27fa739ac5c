//! Firmware for QEMU's `lm3s6965evb`. It receives frames on the UART, parses them with a view, and answers.
#![no_std]
#![no_main]

mod chip;
mod protocol;
mod timer;
mod uart;

use cortex_m_rt::{entry, exception};
use cortex_m_semihosting::debug;

use chip::{GpioRegs, NvicRegs, SystemControlRegs, UartRegs};
use protocol::{BodyRef, Progress};
use uart::Uart;

/// The clock after reset, in hertz.
const CLOCK: u32 = 12_000_000;

#[entry]
fn main() -> ! {
    // SAFETY: these are the devices' addresses, `main` runs once, and nothing else makes handles to them.
    let (mut system, mut port_a, mut nvic, uart) = unsafe {
        (
            SystemControlRegs::at(chip::SYSTEM_CONTROL),
            GpioRegs::at(chip::GPIO_A),
            NvicRegs::at(chip::NVIC),
            UartRegs::at(chip::UART_0),
        )
    };
    system.clocks_mut().modify(|clocks| clocks.with_uart0(true).with_timer0(true));
    system.gpio_clocks_mut().modify(|clocks| clocks.with_port_a(true));
    if let Some(mut enable) = nvic.set_enable_mut().get(chip::TIMER_0A_INTERRUPT / 32) {
        enable.write(1 << (chip::TIMER_0A_INTERRUPT % 32));
    }
    port_a.alternate_function_mut().modify(|pins| pins | 0b11);
    port_a.digital_enable_mut().modify(|pins| pins | 0b11);
    serve(Uart::new(uart, CLOCK, 115_200))
}

#[inline(always)]
fn serve(mut uart: Uart) -> ! {
    let (mut received, mut len) = ([0; protocol::MAX_FRAME], 0);
    answer(&mut uart, protocol::READY, &[]);
    loop {
        let (Some(byte), Some(slot)) = (uart.receive(), received.get_mut(len)) else {
            len = 0;
            continue;
        };
        *slot = byte;
        len += 1;
        match protocol::parse(&received[..len]) {
            Progress::Incomplete => continue,
            Progress::Noise => {
                received.copy_within(1..len, 0);
                len -= 1;
                continue;
            }
            Progress::Damaged => answer(&mut uart, protocol::REFUSED, &[]),
            Progress::Frame(frame) => obey(&mut uart, frame.kind(), frame.body()),
        }
        len = 0;
    }
}

fn obey(uart: &mut Uart, kind: u8, request: BodyRef<'_>) {
    match request {
        BodyRef::Add(terms) => {
            answer(uart, kind | 0x80, &terms.first().wrapping_add(terms.second().into()).to_be_bytes())
        }
        BodyRef::Sleep(ticks) => answer(uart, kind | 0x80, &[timer::sleep(ticks, CLOCK / 100)]),
        BodyRef::Quit => {
            answer(uart, kind | 0x80, &[]);
            debug::exit(debug::EXIT_SUCCESS);
        }
        BodyRef::Bytes(_) | BodyRef::Unknown { .. } => answer(uart, protocol::REFUSED, &[kind]),
    }
}

fn answer(uart: &mut Uart, kind: u8, body: &[u8]) {
    if let Some(frame) = protocol::build(kind, body, &mut [0; 8]) {
        uart.send(frame);
    }
}

#[exception]
unsafe fn DefaultHandler(interrupt: i16) {
    if usize::try_from(interrupt) == Ok(chip::TIMER_0A_INTERRUPT) {
        timer::on_interrupt();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        debug::exit(debug::EXIT_FAILURE);
    }
}
