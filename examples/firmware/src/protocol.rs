//! The frames on the UART: `7E`, a kind, a length, that many bytes, and a checksum.

use layout_core::Overlay;
use layout_core::checksum::{Checksum, Sum8};

/// The size of the largest frame.
pub const MAX_FRAME: usize = Frame::SIZE + u8::MAX as usize;

pub const READY: u8 = 0x80;
pub const REFUSED: u8 = 0xFF;

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Frame<'a> {
    #[overlay(magic = 0x7E)]
    pub start: u8,
    /// An answer has its request's kind, with bit 7 set.
    pub kind: u8,
    pub len: u8,
    #[overlay(tag = kind, len = len)]
    pub body: Body<'a>,
    #[overlay(checksum = Balance, over = ..=body)]
    pub checksum: u8,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
pub enum Body<'a> {
    /// Answered with the two numbers' sum.
    #[overlay(tag = 1)]
    Add(Terms),
    /// Sleeps for so many ticks of the timer, and is answered with the number of interrupts.
    #[overlay(tag = 2)]
    Sleep(u8),
    /// Answered with nothing, after which the emulator stops.
    #[overlay(tag = 3)]
    Quit,
    /// An answer, or a request that is not known.
    #[overlay(other)]
    Bytes(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = big)]
pub struct Terms {
    pub first: i32,
    pub second: i16,
}

/// Makes all the frame's bytes add up to a multiple of 256.
pub struct Balance;

impl Checksum for Balance {
    type Output = u8;

    fn compute(&self, parts: &[&[u8]]) -> u8 {
        Sum8.compute(parts).wrapping_neg()
    }
}

/// What the bytes received so far amount to.
pub enum Progress<'a> {
    Incomplete,
    /// They are no frame's start.
    Noise,
    Damaged,
    Frame(FrameRef<'a>),
}

pub fn parse(bytes: &[u8]) -> Progress<'_> {
    match Frame::view(bytes) {
        Ok(frame) if frame.checksum_is_valid() => Progress::Frame(frame),
        Ok(_) => Progress::Damaged,
        Err(error) if error.is_incomplete() => Progress::Incomplete,
        Err(_) => Progress::Noise,
    }
}

/// Builds a frame in `buffer`, unless the body is too long for either.
pub fn build<'a>(kind: u8, body: &[u8], buffer: &'a mut [u8]) -> Option<&'a [u8]> {
    let size = Frame { start: 0, kind, len: 0, body: Body::Bytes(body), checksum: 0 }.encode_filled(buffer).ok()?;
    buffer.get(..size)
}
