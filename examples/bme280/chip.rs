//! The BME280's memory map, as its datasheet gives it.

use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers, addressing = byte)]
pub struct Bme280 {
    #[overlay(at = 0x88, access = ro)]
    pub trim: Trim,
    #[overlay(at = 0xD0, access = ro)]
    pub id: u8,
    /// Only its default has an effect, so `reset()` restarts the sensor.
    #[overlay(at = 0xE0, access = wo, default = 0xB6)]
    pub restart: u8,
    #[overlay(access = ro)]
    pub humidity_trim: HumidityTrim,
    /// It takes effect with the next write of `control`.
    #[overlay(at = 0xF2)]
    pub humidity_control: HumidityControl,
    #[overlay(access = ro)]
    pub status: Status,
    pub control: Control,
    /// The sensor holds these bytes still for as long as one transfer lasts.
    #[overlay(at = 0xF7, access = ro)]
    pub sample: Sample,
}

/// The first range of the calibration, 0x88 to 0xA1.
#[derive(Overlay)]
#[overlay(endian = little, size = 26)]
pub struct Trim {
    pub t1: u16,
    pub t2: i16,
    pub t3: i16,
    pub p1: u16,
    pub p2_to_p9: [i16; 8],
    #[overlay(at = 0xA1 - 0x88)]
    pub h1: u8,
}

/// The second, 0xE1 to 0xE7.
#[derive(Overlay)]
#[overlay(endian = little, size = 7)]
pub struct HumidityTrim {
    pub h2: i16,
    pub h3: u8,
    /// The low half of 0xE5, and above it 0xE4.
    #[overlay(bits = [32..=35, 24..=31])]
    pub h4: i16,
    /// The high half of 0xE5, and above it 0xE6.
    #[overlay(bits = 36..=47)]
    pub h5: i16,
    pub h6: i8,
}

#[derive(Overlay)]
#[overlay(endian = big, size = 8)]
pub struct Sample {
    #[overlay(bits = 20)]
    pub pressure: u32,
    #[overlay(at = 3, bits = 20)]
    pub temperature: u32,
    #[overlay(at = 6)]
    pub humidity: u16,
}

#[derive(Overlay)]
#[overlay(word = u8)]
pub struct HumidityControl {
    pub humidity: Oversampling,
}

#[derive(Overlay)]
#[overlay(word = u8)]
pub struct Status {
    /// The calibration is being copied to its registers.
    pub updating: bool,
    #[overlay(bit = 3)]
    pub measuring: bool,
}

#[derive(Overlay)]
#[overlay(word = u8)]
pub struct Control {
    pub mode: Mode,
    pub pressure: Oversampling,
    pub temperature: Oversampling,
}

#[derive(Overlay)]
#[overlay(bits = 2)]
pub enum Mode {
    Sleep = 0,
    Forced = 1,
    Normal = 3,
}

#[derive(Overlay)]
#[overlay(bits = 3)]
pub enum Oversampling {
    Skipped,
    X1,
    X2,
    X4,
    X8,
    X16,
}
