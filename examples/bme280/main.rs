//! A driver for Bosch's BME280 weather sensor, run against the mock.
//!
//! On a board, the bus would be `I2cBus::new(i2c, 0x76, Framing::new(Endian::Big))`. Over SPI, bit 7 of the address
//! gives way to the read flag: `.address_mask(0x7F).read_flag(0x80)`.

mod chip;
mod compensation;
#[cfg(test)]
mod tests;

use chip::{Bme280Regs, ControlBits, Mode, Oversampling, StatusBits};
use compensation::{Calibration, Weather};
use layout_core::registers::{ByteBus, Mock};

#[derive(Debug, PartialEq)]
enum Error<E> {
    Bus(E),
    OtherDevice(u8),
    Timeout,
    Uncalibrated,
}

impl<E> From<E> for Error<E> {
    fn from(error: E) -> Self {
        Self::Bus(error)
    }
}

struct Sensor<B: ByteBus> {
    registers: Bme280Regs<B>,
    calibration: Calibration,
}

/// Polls the status until it is not busy. `wait` comes before each poll.
fn settle<B: ByteBus>(
    registers: &mut Bme280Regs<B>,
    is_busy: fn(StatusBits) -> bool,
    mut wait: impl FnMut(),
) -> Result<(), Error<B::Error>> {
    for _ in 0..100 {
        wait();
        if !is_busy(registers.status().read()?) {
            return Ok(());
        }
    }
    Err(Error::Timeout)
}

impl<B: ByteBus> Sensor<B> {
    /// Checks that the device is a BME280, restarts it, and reads its calibration. `wait` should take 2 ms.
    fn new(bus: B, wait: impl FnMut()) -> Result<Self, Error<B::Error>> {
        let mut registers = Bme280Regs::on(bus);
        match registers.id().read()? {
            0x60 => registers.restart_mut().reset()?,
            other => return Err(Error::OtherDevice(other)),
        }
        settle(&mut registers, |status| status.updating(), wait)?;
        let calibration =
            Calibration { trim: registers.trim().read()?, humidity_trim: registers.humidity_trim().read()? };
        registers.humidity_control_mut().modify(|control| control.with_humidity(Oversampling::X1))?;
        Ok(Self { registers, calibration })
    }

    /// Takes one measurement, after which the sensor sleeps.
    fn measure(&mut self, wait: impl FnMut()) -> Result<Weather, Error<B::Error>> {
        let control = ControlBits::new().with_temperature(Oversampling::X2).with_pressure(Oversampling::X16);
        self.registers.control_mut().write(control.with_mode(Mode::Forced))?;
        settle(&mut self.registers, |status| status.measuring(), wait)?;
        self.calibration.apply(&self.registers.sample().read()?).ok_or(Error::Uncalibrated)
    }
}

/// The calibration for temperature and pressure is that of Bosch's worked example for the BMP280, which has the same
/// formulas. So are those two readings in the sample.
const TRIM: [u8; 26] = [
    0x70, 0x6B, 0x43, 0x67, 0x18, 0xFC, 0x7D, 0x8E, 0x43, 0xD6, 0xD0, 0x0B, 0x27, 0x0B, 0x8C, 0x00, 0xF9, 0xFF, 0x8C,
    0x3C, 0xF8, 0xC6, 0x70, 0x17, 0x00, 0x4B,
];
const HUMIDITY_TRIM: [u8; 7] = [0x6A, 0x01, 0x00, 0x13, 0x29, 0x03, 0x1E];
const SAMPLE: [u8; 8] = [0x65, 0x5A, 0xC0, 0x7E, 0xED, 0x00, 0x6D, 0xC2];

fn scripted_sensor() -> Mock {
    let mock = Mock::new();
    mock.set_defaults::<chip::Bme280>();
    mock.set(0xD0, 0x60);
    mock.set_bytes(0x88, &TRIM);
    mock.set_bytes(0xE1, &HUMIDITY_TRIM);
    mock.set_bytes(0xF7, &SAMPLE);
    mock
}

fn main() {
    let mock = scripted_sensor();
    match Sensor::new(&mock, || ()).and_then(|mut sensor| sensor.measure(|| ())) {
        Ok(Weather { temperature, pressure, humidity }) => println!(
            "{:.2} °C, {:.2} hPa and {:.1}%, after these accesses:\n{:#?}",
            f64::from(temperature) / 100.0,
            f64::from(pressure) / 25_600.0,
            f64::from(humidity) / 1024.0,
            mock.take()
        ),
        Err(error) => println!("no measurement: {error:?}"),
    }
}
