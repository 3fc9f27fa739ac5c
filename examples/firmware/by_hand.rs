//! The firmware in `src`, written with raw addresses and masks. It is the yardstick for flash size.
#![no_std]
#![no_main]

use core::cell::RefCell;

use cortex_m_rt::{entry, exception};
use cortex_m_semihosting::debug;
use critical_section::Mutex;

const UART: usize = 0x4000_C000;
const TIMER: usize = 0x4003_0000;
const CLOCK: u32 = 12_000_000;

fn read(address: usize) -> u32 {
    // SAFETY: every address in this file is that of a register.
    unsafe { (address as *const u32).read_volatile() }
}

fn write(address: usize, value: u32) {
    // SAFETY: likewise.
    unsafe { (address as *mut u32).write_volatile(value) }
}

fn receive() -> Option<u8> {
    while read(UART + 0x18) & 0x10 != 0 {}
    let data = read(UART);
    if data & 0xF00 == 0 { Some(data as u8) } else { None }
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

fn answer(kind: u8, body: &[u8]) {
    let mut buffer = [0; 8];
    let Some([start, kind_byte, len, data @ .., checksum]) = buffer.get_mut(..body.len() + 4) else { return };
    (*start, *kind_byte, *len) = (0x7E, kind, body.len() as u8);
    data.iter_mut().zip(body).for_each(|(to, from)| *to = *from);
    *checksum = sum(&[0x7E, kind, *len, sum(body)]).wrapping_neg();
    for byte in buffer.iter().take(body.len() + 4) {
        while read(UART + 0x18) & 0x20 != 0 {}
        write(UART, (*byte).into());
    }
    while read(UART + 0x18) & 0x08 != 0 {}
}

/// The ticks so far, and those wanted.
static TICKS: Mutex<RefCell<(u8, u8)>> = Mutex::new(RefCell::new((0, 0)));

fn sleep(wanted: u8) -> u8 {
    critical_section::with(|section| {
        *TICKS.borrow_ref_mut(section) = (0, wanted);
        write(TIMER, 0);
        write(TIMER + 0x04, 2);
        write(TIMER + 0x28, CLOCK / 100);
        write(TIMER + 0x18, 1);
        write(TIMER + 0x0C, read(TIMER + 0x0C) & !1 | u32::from(wanted > 0));
    });
    loop {
        let ticks = critical_section::with(|section| {
            let ticks = TICKS.borrow_ref(section).0;
            if ticks < wanted {
                cortex_m::asm::wfi();
            }
            ticks
        });
        if ticks >= wanted {
            return ticks;
        }
    }
}

#[exception]
unsafe fn DefaultHandler(interrupt: i16) {
    if interrupt != 19 {
        return;
    }
    critical_section::with(|section| {
        let (ticks, wanted) = &mut *TICKS.borrow_ref_mut(section);
        if read(TIMER + 0x1C) & 1 == 0 {
            return;
        }
        *ticks = ticks.saturating_add(1);
        if ticks >= wanted {
            write(TIMER + 0x0C, read(TIMER + 0x0C) & !1);
        }
        write(TIMER + 0x24, 1);
    });
}

fn obey(kind: u8, body: &[u8]) {
    match (kind, body) {
        (1, &[a, b, c, d, e, f, ..]) => answer(
            0x81,
            &i32::from_be_bytes([a, b, c, d]).wrapping_add(i16::from_be_bytes([e, f]).into()).to_be_bytes(),
        ),
        (2, &[ticks, ..]) => answer(0x82, &[sleep(ticks)]),
        (3, _) => {
            answer(0x83, &[]);
            debug::exit(debug::EXIT_SUCCESS);
        }
        _ => answer(0xFF, &[kind]),
    }
}

#[entry]
fn main() -> ! {
    write(0x400F_E104, read(0x400F_E104) | 0x1_0001);
    write(0x400F_E108, read(0x400F_E108) | 1);
    write(0xE000_E100, 1 << 19);
    write(0x4000_4420, read(0x4000_4420) | 3);
    write(0x4000_451C, read(0x4000_451C) | 3);
    let sixty_fourths = (CLOCK * 4 + 115_200 / 2) / 115_200;
    write(UART + 0x30, 0x300);
    write(UART + 0x24, sixty_fourths / 64);
    write(UART + 0x28, sixty_fourths % 64);
    write(UART + 0x2C, 0x70);
    write(UART + 0x30, 0x301);

    let (mut received, mut len) = ([0; 259], 0);
    answer(0x80, &[]);
    loop {
        let (Some(byte), Some(slot)) = (receive(), received.get_mut(len)) else {
            len = 0;
            continue;
        };
        *slot = byte;
        len += 1;
        match &received[..len] {
            frame @ [0x7E, kind, size, body @ .., _] if body.len() == usize::from(*size) => match sum(frame) {
                0 => obey(*kind, body),
                _ => answer(0xFF, &[]),
            },
            [0x7E, ..] | [_] | [_, _] => continue,
            _ => {
                received.copy_within(1..len, 0);
                len -= 1;
                continue;
            }
        }
        len = 0;
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        debug::exit(debug::EXIT_FAILURE);
    }
}
