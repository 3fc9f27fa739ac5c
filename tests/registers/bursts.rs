//! Records, wide words, bursts, FIFOs and commands on a bus. `embedded-hal-mock` checks the bytes on the wire.

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::{i2c, spi};
use layout_core::registers::{BusError, Framing, I2cBus, Mock, MockError, SpiBus, Transfer};
use layout_core::{Endian, Overlay, View};

use crate::buses::ready;
use crate::support::{hex, panic_message};

#[derive(Overlay)]
#[overlay(endian = big, size = 14)]
struct Motion {
    acceleration: [i16; 3],
    temperature: i16,
    rotation: [i16; 3],
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u8)]
struct Events {
    #[overlay(default = true)]
    enable: bool,
    #[overlay(access = w1c)]
    done: bool,
    #[overlay(access = w0c)]
    fault: bool,
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Alarm {
    #[overlay(magic = 0xA5)]
    mark: u8,
    #[overlay(default = 0x0102)]
    level: u16,
    events: Events,
}

#[derive(Overlay)]
#[overlay(word = u72)]
struct Key {
    low: u8,
    #[overlay(bits = 64..=71)]
    high: u8,
}

#[derive(Overlay)]
#[overlay(registers, addressing = byte)]
struct Imu {
    #[overlay(at = 0x10, burst)]
    offsets: [i16; 3],
    #[overlay(burst, bits = 24, endian = little, assert_offset = 0x16)]
    sums: [i32; 2],
    #[overlay(assert_offset = 0x1C)]
    alarm: Alarm,
    key: Key,
    #[overlay(burst, assert_offset = 0x29)]
    channels: [Events; 2],
    #[overlay(at = 0x3B, access = ro)]
    motion: Motion,
    #[overlay(at = 0x74, fifo)]
    queue: u8,
    sleep: (),
    #[overlay(assert_offset = 0x76)]
    wake: (),
}

#[derive(Overlay)]
#[overlay(registers, addressing = index, endian = big, size = 9)]
struct Port {
    #[overlay(burst, default = [1, 2])]
    address: [u16; 2],
    #[overlay(assert_offset = 1)]
    alarms: [Alarm; 2],
    #[overlay(burst, assert_offset = 3)]
    both: [Alarm; 2],
    #[overlay(fifo)]
    data: u8,
    #[overlay(assert_offset = 5)]
    select: [(); 4],
}

#[derive(Overlay)]
#[overlay(registers, addressing = index, endian = big)]
struct Switch {
    #[overlay(at = 0x20, stride = 0x10)]
    ports: [Port; 2],
}

const BIG: Framing = Framing::new(Endian::Big);

fn i2c_script() -> i2c::Mock {
    i2c::Mock::new(&[
        i2c::Transaction::write_read(0x68, vec![0x3B], hex("0001 FFFE 4000 0B00 0004 0005 8000")),
        i2c::Transaction::write(0x68, hex("10 0001 FFFF 0203")),
        i2c::Transaction::write_read(0x68, vec![0x16], hex("FEFFFF 010200")),
        i2c::Transaction::write(0x68, hex("20 BB 00000000000000 AA")),
        i2c::Transaction::write_read(0x68, vec![0x74], hex("01 02 03")),
        i2c::Transaction::write(0x68, hex("74 04 05")),
        i2c::Transaction::write(0x68, vec![0x76]),
        i2c::Transaction::write_read(0x68, vec![0x10], vec![0; 6]).with_error(ErrorKind::Bus),
    ])
}

#[test]
fn each_is_one_i2c_transfer() {
    let (mut imu, mut bytes) = (ImuRegs::on(I2cBus::new(i2c_script(), 0x68, BIG)), [0; 3]);
    let motion = imu.motion().read().unwrap();
    assert_eq!((motion.acceleration().to_array(), motion.rotation().to_array()), ([1, -2, 0x4000], [4, 5, i16::MIN]));
    imu.offsets_mut().write([1, -1, 0x0203]).unwrap();
    assert_eq!(imu.sums().read(), Ok([-2, 0x0201]));
    imu.key_mut().write(KeyBits::new().with_low(0xAA).with_high(0xBB)).unwrap();
    assert_eq!((imu.queue().read_into(&mut bytes), bytes), (Ok(()), [1, 2, 3]));
    imu.queue_mut().write_from(&[4, 5]).unwrap();
    imu.wake().send().unwrap();
    assert_eq!(imu.offsets_mut().modify(|offsets| offsets), Err(BusError::Bus(ErrorKind::Bus)));
    imu.into_bus().into_inner().done();
}

#[test]
fn asynchronous_transfers_have_the_same_bytes() {
    let (mut imu, mut bytes) = (ImuRegs::on(I2cBus::new(i2c_script(), 0x68, BIG)), [0; 3]);
    ready(async {
        assert_eq!(imu.motion().read_async().await.unwrap().temperature(), 0x0B00);
        imu.offsets_mut().write_async([1, -1, 0x0203]).await.unwrap();
        assert_eq!(imu.sums().read_async().await, Ok([-2, 0x0201]));
        imu.key_mut().write_async(KeyBits::new().with_low(0xAA).with_high(0xBB)).await.unwrap();
        imu.queue().read_into_async(&mut bytes).await.unwrap();
        imu.queue_mut().write_from_async(&[4, 5]).await.unwrap();
        imu.wake().send_async().await.unwrap();
        assert_eq!(imu.offsets_mut().modify_async(|offsets| offsets).await, Err(BusError::Bus(ErrorKind::Bus)));
    });
    assert_eq!(bytes, [1, 2, 3]);
    imu.into_bus().into_inner().done();
}

#[test]
fn a_long_i2c_write_and_a_read_with_dummy_bytes_are_one_transaction() {
    use i2c::Transaction as T;
    let script = [
        T::write(0x68, [vec![0x74], vec![7; 32]].concat()),
        T::transaction_start(0x68),
        T::write(0x68, vec![0x74]),
        T::write(0x68, vec![7; 33]),
        T::transaction_end(0x68),
        T::transaction_start(0x68),
        T::write(0x68, vec![0x10]),
        T::read(0x68, hex("EE EE")),
        T::read(0x68, hex("0001 0002 0003")),
        T::transaction_end(0x68),
    ];
    let mut imu = ImuRegs::on(I2cBus::new(i2c::Mock::new(&script), 0x68, BIG.dummy_bytes(2)));
    imu.queue_mut().write_from(&[7; 32]).and(imu.queue_mut().write_from(&[7; 33])).unwrap();
    assert_eq!(imu.offsets().read(), Ok([1, 2, 3]));
    imu.into_bus().into_inner().done();
}

#[test]
fn over_spi_only_a_burst_increments_and_a_command_has_no_flag() {
    use spi::Transaction as T;
    let selections = [
        vec![T::write_vec(hex("8010 00")), T::transfer_in_place(vec![0; 6], hex("0100 0200 0300"))],
        vec![T::write_vec(hex("4074")), T::write_vec(hex("08 09"))],
        vec![T::write_vec(hex("6020")), T::write_vec(hex("AA 00000000000000 00"))],
        vec![T::write_vec(hex("0075"))],
    ];
    let framed = selections.map(|steps| [vec![T::transaction_start()], steps, vec![T::transaction_end()]].concat());
    let mut spi = spi::Mock::new(&framed.concat());
    let framing = Framing::new(Endian::Little).address_bytes(2).read_flag(0x8000).write_flag(0x4000).dummy_bytes(1);
    assert_eq!(ImuRegs::on(SpiBus::new(&mut spi, framing)).offsets().read(), Ok([1, 2, 3]));
    let mut imu = ImuRegs::on(SpiBus::new(&mut spi, framing.increment_flag(0x2000)));
    imu.queue_mut().write_from(&[8, 9]).unwrap();
    imu.key_mut().write(KeyBits::new().with_low(0xAA)).unwrap();
    imu.sleep().send().unwrap();
    spi.done();
}

#[test]
fn what_cannot_go_in_one_transfer_is_not_sent() {
    let mut imu = ImuRegs::on(SpiBus::new(spi::Mock::new(&[]), BIG.dummy_bytes(1).max_transfer(7)));
    let error = imu.offsets().read().unwrap_err();
    assert_eq!(error.to_string(), "the transfer has 8 bytes, but the bus carries at most 7 at once");
    assert_eq!(imu.queue_mut().write_from(&[0; 7]), Err(BusError::TooLong { len: 8, max: 7 }));
    assert_eq!(imu.queue_mut().write_from(&[]).and(imu.queue().read_into(&mut [])), Ok(()));
    assert!(imu.sums_mut().try_write([0, 1 << 23]).is_err());
    let message = panic_message(|| _ = imu.sums_mut().write([1 << 23, 0]));
    assert_eq!(message, "the value does not fit in the `bits` of its register");
    imu.into_bus().into_inner().done();
}

#[test]
fn flags_inside_a_record_or_a_burst_are_spared() {
    let mock = Mock::new();
    let mut imu = ImuRegs::on(&mock);
    let written = |read: &str, action: &mut dyn FnMut()| {
        mock.set_bytes(if read.len() > 5 { 0x1C } else { 0x29 }, &hex(read));
        action();
        mock.take().bytes()[hex(read).len()..].to_vec()
    };
    assert_eq!(written("A5 0000 83", &mut || _ = imu.alarm_mut().modify(|a| a.with_level(7))), hex("A5 0700 85"));
    assert_eq!(written("A5 0700 07", &mut || _ = imu.alarm_mut().acknowledge_all()), hex("A5 0700 03"));
    let second_done = |[first, second]: [EventsBits; 2]| [first, second.with_done(true)];
    assert_eq!(written("07 07", &mut || _ = imu.channels_mut().acknowledge(second_done)), hex("05 07"));
    imu.alarm_mut().reset().and(imu.channels_mut().reset()).unwrap();
    assert_eq!(mock.take().bytes(), hex("A5 0201 05  05 05"));
}

#[test]
fn a_record_is_read_as_it_is_and_checked_on_request() {
    let mock = Mock::new();
    mock.script_bytes(0x1C, &hex("00 0700 00"));
    let alarm = ImuRegs::on(&mock).alarm().read().unwrap();
    assert_eq!((alarm.level(), alarm.check().is_err()), (7, true));
}

#[test]
fn indexed_and_nested_each_takes_one_address() {
    let mock = Mock::new();
    mock.set_defaults::<Switch>();
    let mut switch = SwitchRegs::on(&mock);
    let mut port = switch.ports_mut().get(1).unwrap();
    assert_eq!(port.address().read(), Ok([1, 2]));
    assert_eq!(port.alarms().get(1).unwrap().read().unwrap().level(), 0x0102);
    assert_eq!(port.both().read().unwrap()[1].level(), 0x0102);
    port.data_mut().write_from(b"x").unwrap();
    assert_eq!(port.data().read_into(&mut [0]), Err(MockError::Unscripted(0x34)));
    port.select().get(3).unwrap().send().unwrap();
    let log = mock.take();
    let reads = [Transfer::read_bytes(0x30, 4), Transfer::read_bytes(0x32, 4), Transfer::read_bytes(0x33, 8)];
    assert_eq!((&log[..3], &log.bytes()[..4]), (&reads[..], &[0, 1, 0, 2][..]));
    assert_eq!(format!("{:?}", &log[3..]), "[write_bytes(0x34, 1), command(0x38)]");
}

#[test]
fn with_parameters() {
    #[derive(Overlay)]
    #[overlay(registers, addressing = byte, endian = big)]
    struct Logger<T, const N: usize> {
        latest: T,
        #[overlay(burst)]
        history: [u16; N],
    }
    let mock = Mock::new();
    let mut logger = LoggerRegs::<Alarm, 2, _>::on(&mock);
    logger.latest_mut().reset().and(logger.history_mut().write([1, 2])).unwrap();
    let log = mock.take();
    assert_eq!(log, [Transfer::write_bytes(0, 4), Transfer::write_bytes(4, 4)]);
    assert_eq!(log.bytes(), hex("A5 0201 05  0001 0002"));
}

#[test]
fn the_keys_are_in_the_fingerprint() {
    macro_rules! fingerprint {
        ($($field:tt)*) => {{
            #[derive(Overlay)]
            #[overlay(registers, addressing = byte)]
            struct Chip { $($field)* }
            Chip::FINGERPRINT
        }};
    }
    assert_ne!(fingerprint!(a: [u8; 2]), fingerprint!(#[overlay(burst)] a: [u8; 2]));
    assert_ne!(fingerprint!(a: u8), fingerprint!(#[overlay(fifo)] a: u8));
}
