//! Blocks on a bus. The bytes on the wire are checked by `embedded-hal-mock`.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::{i2c, spi};
use layout_core::registers::{BusError, Framing, I2cBus, Mock, MockError, SpiBus, Transfer};
use layout_core::{Endian, Overlay};

use crate::support::panic_message;

#[derive(Overlay)]
#[overlay(word = u24)]
struct Gain {
    #[overlay(bits = 20)]
    factor: u32,
    #[overlay(bit = 23, access = w1c)]
    overflow: bool,
}

#[derive(Overlay)]
#[overlay(registers, addressing = index)]
struct Limits {
    low: u16,
    high: u16,
}

#[derive(Overlay)]
#[overlay(registers, addressing = index, size = 0x84)]
struct Converter {
    #[overlay(access = ro)]
    id: u16,
    config: u16,
    #[overlay(assert_offset = 2)]
    gain: Gain,
    #[overlay(bits = 24)]
    sample: i32,
    #[overlay(endian = little)]
    swapped: u16,
    #[overlay(at = 0x10)]
    limits: [Limits; 2],
    #[overlay(at = 0x80, stride = 2)]
    even: [u32; 2],
    #[overlay(at = 0x81, stride = 2)]
    odd: [u32; 2],
}

const BIG: Framing = Framing::new(Endian::Big);

pub fn ready<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("the mocks never wait"),
    }
}

fn i2c_script() -> i2c::Mock {
    i2c::Mock::new(&[
        i2c::Transaction::write_read(0x48, vec![0], vec![0x12, 0x34]),
        i2c::Transaction::write_read(0x48, vec![2], vec![0xC0, 0x00, 0x01]),
        i2c::Transaction::write(0x48, vec![2, 0x4A, 0xBC, 0xDE]),
        i2c::Transaction::write_read(0x48, vec![3], vec![0xFF, 0xFF, 0xFE]),
        i2c::Transaction::write(0x48, vec![4, 0x02, 0x01]),
        i2c::Transaction::write(0x48, vec![0x13, 0x00, 0x07]),
        i2c::Transaction::write_read(0x48, vec![1], vec![0, 0]).with_error(ErrorKind::Bus),
    ])
}

#[test]
fn i2c_with_indexed_registers_of_several_widths() {
    let mut converter = ConverterRegs::on(I2cBus::new(i2c_script(), 0x48, BIG));
    assert_eq!(converter.id().read(), Ok(0x1234));
    assert!(converter.gain_mut().modify(|gain| gain.with_factor(0xABCDE)).unwrap().overflow());
    assert_eq!(converter.sample().read(), Ok(-2));
    converter.swapped_mut().write(0x0102).unwrap();
    converter.limits_mut().get(1).unwrap().high_mut().write(7).unwrap();
    assert_eq!(converter.config_mut().modify(|config| config + 1), Err(BusError::Bus(ErrorKind::Bus)));
    converter.into_bus().into_inner().done();
}

#[test]
fn asynchronous_i2c_sends_the_same_bytes() {
    let mut converter = ConverterRegs::on(I2cBus::new(i2c_script(), 0x48, BIG));
    ready(async {
        assert_eq!(converter.id().read_async().await, Ok(0x1234));
        converter.gain_mut().modify_async(|gain| gain.with_factor(0xABCDE)).await.unwrap();
        assert_eq!(converter.sample().read_async().await, Ok(-2));
        converter.swapped_mut().write_async(0x0102).await.unwrap();
        converter.limits_mut().get(1).unwrap().high_mut().write_async(7).await.unwrap();
        assert_eq!(converter.config().read_async().await, Err(BusError::Bus(ErrorKind::Bus)));
    });
    converter.bus_mut().inner_mut().done();
}

fn spi_script(transfers: Vec<spi::Transaction<u8>>) -> spi::Mock<u8> {
    let framed = transfers
        .into_iter()
        .flat_map(|transfer| [spi::Transaction::transaction_start(), transfer, spi::Transaction::transaction_end()]);
    spi::Mock::new(&framed.collect::<Vec<_>>())
}

#[test]
fn spi_with_flags_in_the_address() {
    let read = spi::Transaction::transfer_in_place(vec![0xC1, 0, 0, 0], vec![0xEE, 0xEE, 0x34, 0x12]);
    let script = spi_script(vec![read.clone(), spi::Transaction::write_vec(vec![0x41, 0x35, 0x12]), read]);
    let framing = Framing::new(Endian::Little).read_flag(0x80).multi_byte_flag(0x40).dummy_bytes(1);
    let mut converter = ConverterRegs::on(SpiBus::new(script, framing));
    assert_eq!(converter.config_mut().modify(|config| config + 1), Ok(0x1234));
    assert_eq!(ready(converter.config().read_async()), Ok(0x1234));
    assert_eq!(
        converter.even().get(0).unwrap().read(),
        Err(BusError::Address(0x80)),
        "it would be taken for a read of 0"
    );
    converter.into_bus().into_inner().done();
}

#[test]
fn spi_with_wide_shifted_and_masked_addresses() {
    let frames = [vec![0x01, 0x07, 0, 0, 0, 9], vec![0x03, 0, 0, 0, 9]];
    for (framing, frame) in
        [BIG.address_bytes(2).address_shift(1).write_flag(1), BIG.address_mask(0x7F).read_flag(0x80)]
            .into_iter()
            .zip(frames)
    {
        let mut converter =
            ConverterRegs::on(SpiBus::new(spi_script(vec![spi::Transaction::write_vec(frame)]), framing));
        ready(converter.odd_mut().get(1).unwrap().write_async(9)).unwrap();
        converter.into_bus().into_inner().done();
    }
}

#[test]
fn byte_addressed_registers_on_a_bus_need_no_alignment() {
    #[derive(Overlay)]
    #[overlay(registers, addressing = byte)]
    struct Unaligned {
        first: u8,
        second: u16,
    }
    #[derive(Overlay)]
    #[overlay(registers)]
    struct Triples {
        gain: Gain,
        after: u16,
    }
    let mut mock = Mock::new();
    UnalignedRegs::on(&mut mock).second_mut().write(1).unwrap();
    TriplesRegs::on(&mock).after_mut().write(2).unwrap();
    assert_eq!(mock.take(), [Transfer::write(1, 2, 1), Transfer::write(3, 2, 2)]);
}

#[test]
fn the_mock_reports_what_a_test_got_wrong() {
    let mock = Mock::<2>::with_capacity();
    let mut converter = ConverterRegs::on(&mock);
    assert_eq!(converter.id().read(), Err(MockError::Unscripted(0)));
    mock.script(0, [0x1_0000]);
    assert_eq!(converter.id().read(), Err(MockError::TooWide(0)));
    assert_eq!(
        panic_message(|| _ = converter.sample_mut().write(1 << 23)),
        "the value does not fit in the `bits` of its register"
    );
    converter.config_mut().write(5).unwrap();
    assert_eq!((converter.config().read(), converter.config().read()), (Ok(5), Err(MockError::Full)));
    assert_eq!(
        format!("{converter:?} {:?}", mock.take()),
        "ConverterRegs { .. } [write(0x1, 2, 0x5), read(0x1, 2, 0x5)]"
    );
}
