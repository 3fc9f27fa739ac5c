//! Counts the interrupts of a periodic timer.

use core::cell::RefCell;

use critical_section::Mutex;

use crate::chip::{self, TimerEventsBits, TimerMode, TimerRegs};

struct Timer {
    registers: TimerRegs,
    ticks: u8,
    wanted: u8,
}

/// Shared with the interrupt handler.
static TIMER: Mutex<RefCell<Timer>> = {
    // SAFETY: this is the timer's address, and the only handle to it.
    let registers = unsafe { TimerRegs::at(chip::TIMER_0) };
    Mutex::new(RefCell::new(Timer { registers, ticks: 0, wanted: 0 }))
};

/// Sleeps through `wanted` periods of so many clock cycles, and returns the number of interrupts.
pub fn sleep(wanted: u8, period: u32) -> u8 {
    critical_section::with(|section| {
        let mut timer = TIMER.borrow_ref_mut(section);
        (timer.ticks, timer.wanted) = (0, wanted);
        timer.registers.configuration_mut().write(0);
        timer.registers.mode_mut().write(TimerMode::Periodic);
        timer.registers.period_mut().write(period);
        timer.registers.unmasked_mut().write(TimerEventsBits::new().with_timeout(true));
        timer.registers.control_mut().modify(|control| control.with_enable(wanted > 0));
    });
    loop {
        let ticks = critical_section::with(|section| {
            let ticks = TIMER.borrow_ref(section).ticks;
            // An interrupt that is held back by the critical section still ends the wait, so none is missed.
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

pub fn on_interrupt() {
    critical_section::with(|section| {
        let mut timer = TIMER.borrow_ref_mut(section);
        if !timer.registers.pending().read().timeout() {
            return;
        }
        timer.ticks = timer.ticks.saturating_add(1);
        if timer.ticks >= timer.wanted {
            timer.registers.control_mut().modify(|control| control.with_enable(false));
        }
        // Until the flag is acknowledged, the interrupt comes again at once.
        timer.registers.clear_mut().acknowledge(|events| events.with_timeout(true));
    });
}
