//! The bytes on the wire, and the results of the datasheet's C functions as GCC compiles them.

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::{i2c, spi};
use layout_core::registers::{BusError, Framing, I2cBus, SpiBus};
use layout_core::{Endian, Overlay};

use super::*;

const WORKED_EXAMPLE: Weather = Weather { temperature: 2508, pressure: 25_767_233, humidity: 45_469 };

fn start() -> Vec<i2c::Transaction> {
    vec![
        i2c::Transaction::write_read(0x76, vec![0xD0], vec![0x60]),
        i2c::Transaction::write(0x76, vec![0xE0, 0xB6]),
        i2c::Transaction::write_read(0x76, vec![0xF3], vec![0x01]),
        i2c::Transaction::write_read(0x76, vec![0xF3], vec![0x00]),
        i2c::Transaction::write_read(0x76, vec![0x88], TRIM.into()),
        i2c::Transaction::write_read(0x76, vec![0xE1], HUMIDITY_TRIM.into()),
        i2c::Transaction::write_read(0x76, vec![0xF2], vec![0x80]),
        i2c::Transaction::write(0x76, vec![0xF2, 0x81]),
    ]
}

#[test]
fn over_i2c_each_range_is_one_burst() {
    let measurement = [
        i2c::Transaction::write(0x76, vec![0xF4, 0x55]),
        i2c::Transaction::write_read(0x76, vec![0xF3], vec![0x08]),
        i2c::Transaction::write_read(0x76, vec![0xF3], vec![0x00]),
        i2c::Transaction::write_read(0x76, vec![0xF7], SAMPLE.into()),
    ];
    let mut i2c = i2c::Mock::new(&[start(), measurement.into()].concat());
    let mut sensor = Sensor::new(I2cBus::new(&mut i2c, 0x76, Framing::new(Endian::Big)), || ()).unwrap();
    assert_eq!(sensor.measure(|| ()), Ok(WORKED_EXAMPLE));
    i2c.done();
}

#[test]
fn over_spi_bit_7_asks_for_a_read() {
    use spi::Transaction as T;
    let read = |address: u8, value: u8| vec![T::transfer_in_place(vec![address, 0], vec![0xFF, value])];
    let write = |address: u8, value: u8| vec![T::write_vec(vec![address, value])];
    let burst = |address: u8, bytes: &[u8]| {
        vec![T::write_vec(vec![address]), T::transfer_in_place(vec![0; bytes.len()], bytes.into())]
    };
    let selections = [
        read(0xD0, 0x60),
        write(0x60, 0xB6),
        read(0xF3, 0),
        burst(0x88, &TRIM),
        burst(0xE1, &HUMIDITY_TRIM),
        read(0xF2, 0),
        write(0x72, 0x01),
        write(0x74, 0x55),
        read(0xF3, 0),
        burst(0xF7, &SAMPLE),
    ];
    let framed = selections.map(|steps| [vec![T::transaction_start()], steps, vec![T::transaction_end()]].concat());
    let mut spi = spi::Mock::new(&framed.concat());
    let bus = SpiBus::new(&mut spi, Framing::new(Endian::Big).address_mask(0x7F).read_flag(0x80));
    assert_eq!(Sensor::new(bus, || ()).unwrap().measure(|| ()), Ok(WORKED_EXAMPLE));
    spi.done();
}

#[test]
fn frost_and_saturation_match_the_datasheets_functions() {
    let mock = scripted_sensor();
    let mut sensor = Sensor::new(&mock, || ()).unwrap();
    mock.script_bytes(0xF7, &[0x49, 0x3E, 0x10, 0x61, 0xA8, 0x00, 0x88, 0xB8]);
    mock.script_bytes(0xF7, &[0x7A, 0x12, 0x00, 0x92, 0x7C, 0x00, 0xFF, 0xFF]);
    assert_eq!(sensor.measure(|| ()), Ok(Weather { temperature: -1264, pressure: 29_090_473, humidity: 80_664 }));
    assert_eq!(sensor.measure(|| ()), Ok(Weather { temperature: 5011, pressure: 22_864_454, humidity: 102_400 }));
}

#[test]
fn the_two_numbers_that_share_a_byte_have_signs() {
    let trim = chip::HumidityTrim::view(&[0, 0, 0, 0xFE, 0x1C, 0x80, 0xFF]).unwrap();
    assert_eq!((trim.h4(), trim.h5(), trim.h6()), (-20, -2047, -1));
}

#[test]
fn failures_reach_the_caller() {
    let mut script = start()[..6].to_vec();
    script[5] = script[5].clone().with_error(ErrorKind::Overrun);
    let mut i2c = i2c::Mock::new(&script);
    let failed = Sensor::new(I2cBus::new(&mut i2c, 0x76, Framing::new(Endian::Big)), || ()).err();
    assert_eq!(failed, Some(Error::Bus(BusError::Bus(ErrorKind::Overrun))));
    i2c.done();

    let mut i2c = i2c::Mock::new(&start()[..4]);
    let failed = Sensor::new(I2cBus::new(&mut i2c, 0x76, Framing::new(Endian::Big).max_transfer(16)), || ()).err();
    assert_eq!(failed, Some(Error::Bus(BusError::TooLong { len: 27, max: 16 })));
    i2c.done();

    let mock = scripted_sensor();
    mock.script(0xD0, [0x58]);
    assert_eq!(Sensor::new(&mock, || ()).err(), Some(Error::OtherDevice(0x58)));
    mock.set_bytes(0x88, &[0; 26]);
    let mut sensor = Sensor::new(&mock, || ()).unwrap();
    assert_eq!(sensor.measure(|| ()), Err(Error::Uncalibrated));
    mock.set(0xF3, 0x08);
    assert_eq!(sensor.measure(|| ()), Err(Error::Timeout));
}
