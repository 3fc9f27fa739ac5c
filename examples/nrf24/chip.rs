//! The registers and instructions of the nRF24L01+, as its datasheet gives them.

use layout_core::registers::Framing;
use layout_core::{Endian, Overlay};

/// `000A_AAAA` reads a register and `001A_AAAA` writes it. Every higher byte is an instruction of its own.
pub const FRAMING: Framing = Framing::new(Endian::Little).write_flag(0x20).opcodes_from(0x40);

/// The most bytes in a payload.
pub const MAX_PAYLOAD: usize = 32;

/// An address on the air, lowest byte first.
pub type Address = [u8; 5];

#[derive(Overlay)]
#[overlay(registers, addressing = index)]
pub struct Nrf24 {
    pub config: Config,
    #[overlay(at = 0x05)]
    pub channel: Channel,
    #[overlay(at = 0x07)]
    pub status: Status,
    /// Acknowledgements arrive on pipe 0.
    #[overlay(at = 0x0A, burst, default = [0xE7; 5])]
    pub pipe_0: [u8; 5],
    #[overlay(burst, default = [0xC2; 5])]
    pub pipe_1: [u8; 5],
    #[overlay(at = 0x10, burst, default = [0xE7; 5])]
    pub destination: [u8; 5],
    #[overlay(at = 0x17, access = ro)]
    pub fifo_status: FifoStatus,
    /// A bit for each pipe whose payloads state their length.
    #[overlay(at = 0x1C)]
    pub dynamic_pipes: u8,
    pub features: Features,

    #[overlay(at = 0x60, access = ro)]
    pub received_len: u8,
    #[overlay(fifo, access = ro)]
    pub received: u8,
    #[overlay(at = 0xA0, fifo, access = wo)]
    pub payload: u8,
    #[overlay(at = 0xE1)]
    pub flush_tx: (),
    pub flush_rx: (),
}

#[derive(Overlay)]
#[overlay(word = u8, default = 0x08)]
pub struct Config {
    pub receiver: bool,
    pub power_up: bool,
    pub long_crc: bool,
    pub crc: bool,
}

#[derive(Overlay)]
#[overlay(word = u8, default = 2)]
pub struct Channel {
    /// In MHz above 2,400.
    #[overlay(bits = 7)]
    pub number: u8,
}

#[derive(Overlay)]
#[overlay(word = u8, default = 0x0E)]
pub struct Status {
    #[overlay(access = ro)]
    pub tx_full: bool,
    /// That of the next payload, or 7 if there is none.
    #[overlay(bits = 3, access = ro)]
    pub pipe: u8,
    #[overlay(access = w1c)]
    pub gave_up: bool,
    #[overlay(access = w1c)]
    pub sent: bool,
    #[overlay(access = w1c)]
    pub arrived: bool,
}

#[derive(Overlay)]
#[overlay(word = u8, default = 0x11)]
pub struct FifoStatus {
    pub rx_empty: bool,
}

#[derive(Overlay)]
#[overlay(word = u8)]
pub struct Features {
    #[overlay(bit = 2)]
    pub dynamic_payloads: bool,
}
