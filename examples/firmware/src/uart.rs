//! A polling driver for the UART.

use crate::chip::{UartControlBits, UartDataBits, UartLineBits, UartRegs, WordLength};

pub struct Uart(UartRegs);

impl Uart {
    /// Sets up eight data bits, no parity and one stop bit.
    pub fn new(mut registers: UartRegs, clock: u32, baud: u32) -> Self {
        let sixty_fourths = (clock * 4 + baud / 2) / baud;
        registers.control_mut().reset();
        registers.divisor_mut().write(sixty_fourths / 64);
        registers.divisor_fraction_mut().write(sixty_fourths % 64);
        registers.line_mut().write(UartLineBits::new().with_length(WordLength::Eight).with_queues(true));
        registers.control_mut().write(UartControlBits::new().with_enable(true));
        Self(registers)
    }

    /// Waits for a byte, and gives `None` if it was damaged on the line.
    pub fn receive(&mut self) -> Option<u8> {
        while self.0.flags().read().receive_empty() {}
        let data = self.0.data_mut().read();
        if data.errors() == 0 { Some(data.byte()) } else { None }
    }

    /// Sends bytes, and waits until the last has left.
    pub fn send(&mut self, bytes: &[u8]) {
        for byte in bytes {
            while self.0.flags().read().transmit_full() {}
            self.0.data_mut().write(UartDataBits::new().with_byte(*byte));
        }
        while self.0.flags().read().busy() {}
    }
}
