//! A driver for Texas Instruments' TMP117 temperature sensor, run against the mock.
//!
//! On a board, the bus would be `I2cBus::new(i2c, 0x48, Framing::new(Endian::Big))`.

use layout_core::Overlay;
use layout_core::registers::{Bus, Mock};

/// The sensor has registers of 16 bits at the addresses 0, 1, 2 and so on.
#[derive(Overlay)]
#[overlay(registers, addressing = index, endian = big)]
struct Tmp117 {
    /// In 128ths of a degree Celsius, as are the limits and the offset.
    #[overlay(access = ro)]
    temperature: i16,
    /// Reading clears `data_ready` and the alerts.
    #[overlay(read_effect)]
    configuration: Configuration,
    #[overlay(default = 0x6000)]
    high_limit: i16,
    #[overlay(default = i16::MIN)]
    low_limit: i16,
    #[overlay(at = 0x07)]
    offset: i16,
    #[overlay(at = 0x0F, access = ro)]
    identity: Identity,
}

#[derive(Overlay)]
#[overlay(word = u16, default = 0x0220)]
struct Configuration {
    #[overlay(bit = 1, access = wo)]
    soft_reset: bool,
    #[overlay(bits = 5..=6)]
    averaging: Averaging,
    #[overlay(bits = 7..=9)]
    cycle_time: u8,
    #[overlay(bits = 10..=11)]
    mode: Mode,
    #[overlay(bit = 13, access = ro)]
    data_ready: bool,
    #[overlay(access = ro)]
    low_alert: bool,
    #[overlay(access = ro)]
    high_alert: bool,
}

#[derive(Overlay)]
#[overlay(bits = 2, exhaustive)]
enum Averaging {
    None,
    Of8,
    Of32,
    Of64,
}

#[derive(Overlay)]
#[overlay(bits = 2)]
enum Mode {
    Continuous = 0,
    Shutdown = 1,
    OneShot = 3,
}

#[derive(Overlay)]
#[overlay(word = u16)]
struct Identity {
    #[overlay(bits = 12)]
    device: u16,
    #[overlay(bits = 4)]
    revision: u8,
}

#[derive(Debug, PartialEq)]
enum Error<E> {
    Bus(E),
    OtherDevice(u16),
    Timeout,
}

impl<E> From<E> for Error<E> {
    fn from(error: E) -> Self {
        Self::Bus(error)
    }
}

struct Sensor<B: Bus>(Tmp117Regs<B>);

impl<B: Bus> Sensor<B> {
    /// Checks that the device is a TMP117, and lets it sleep.
    fn new(bus: B) -> Result<Self, Error<B::Error>> {
        let mut registers = Tmp117Regs::on(bus);
        match registers.identity().read()?.device() {
            0x117 => registers.configuration_mut().write(ConfigurationBits::new().with_mode(Mode::Shutdown))?,
            other => return Err(Error::OtherDevice(other)),
        }
        Ok(Self(registers))
    }

    /// Takes one measurement, in degrees Celsius. `wait` is called between polls.
    fn measure(&mut self, mut wait: impl FnMut()) -> Result<f32, Error<B::Error>> {
        self.0.configuration_mut().modify(|now| now.with_mode(Mode::OneShot).with_averaging(Averaging::Of32))?;
        for _ in 0..100 {
            if self.0.configuration_mut().read()?.data_ready() {
                return Ok(f32::from(self.0.temperature().read()?) / 128.0);
            }
            wait();
        }
        Err(Error::Timeout)
    }
}

/// A sensor that is at -25 degrees, and is ready when it is polled for the second time.
fn scripted_sensor() -> Mock {
    let mock = Mock::new();
    mock.set(0x0F, 0x0117);
    mock.script(0x01, [0x0620, 0x0E40, 0x2640]);
    mock.set(0x00, 0xF380);
    mock
}

fn main() {
    let mock = scripted_sensor();
    match Sensor::new(&mock).and_then(|mut sensor| sensor.measure(|| ())) {
        Ok(celsius) => println!("{celsius} °C, after these accesses:\n{:#?}", mock.take()),
        Err(error) => println!("no measurement: {error:?}"),
    }
}

#[cfg(test)]
mod tests {
    use layout_core::registers::{MockError, Transfer};

    use super::*;

    #[test]
    fn a_measurement_is_started_polled_and_read() {
        let (mock, mut waits) = (scripted_sensor(), 0);
        assert_eq!(Sensor::new(&mock).unwrap().measure(|| waits += 1), Ok(-25.0));
        let expected = [
            Transfer::read(0x0F, 2, 0x0117),
            Transfer::write(1, 2, 0x0620),
            Transfer::read(1, 2, 0x0620),
            Transfer::write(1, 2, 0x0E40),
            Transfer::read(1, 2, 0x0E40),
            Transfer::read(1, 2, 0x2640),
            Transfer::read(0, 2, 0xF380),
        ];
        assert_eq!((&*mock.take(), waits), (&expected[..], 1));
    }

    #[test]
    fn failures_reach_the_caller() {
        let mock = Mock::new();
        mock.script(0x0F, [0x1116, 0x0117]);
        assert_eq!(Sensor::new(&mock).err(), Some(Error::OtherDevice(0x116)));
        let mut sensor = Sensor::new(&mock).unwrap();
        assert_eq!(sensor.measure(|| ()), Err(Error::Timeout));
        mock.fail_after(1);
        assert_eq!(sensor.measure(|| ()), Err(Error::Bus(MockError::Injected)));
    }
}
