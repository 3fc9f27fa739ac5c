//! The names in `registers`, and the keys and generated names of blocks.

use core::pin::pin;
use core::task::{Context, Poll, Waker};

use layout_core::registers::access::{Effect, Quiet, ReadOnly, ReadWrite, Readable, Writable, WriteOnly};
use layout_core::registers::*;
use layout_core::{Aligned, Endian, Overlay};

#[derive(Overlay)]
#[overlay(word = u16)]
struct Events {
    #[overlay(access = rw)]
    plain: bool,
    #[overlay(access = ro)]
    seen: bool,
    #[overlay(access = wo)]
    told: bool,
    #[overlay(access = w1c)]
    a: bool,
    #[overlay(access = w0c)]
    b: bool,
    #[overlay(access = w1s)]
    c: bool,
    #[overlay(access = w0s)]
    d: bool,
    #[overlay(access = w1t)]
    e: bool,
    #[overlay(access = w0t)]
    f: bool,
}

#[derive(Overlay)]
#[overlay(registers, size = 8)]
struct Device {
    events: Events,
    #[overlay(access = ro, read_effect)]
    data: u8,
    #[overlay(access = wo)]
    command: u8,
    pair: [u16; 2],
}

#[derive(Overlay)]
#[overlay(registers, addressing = index, endian = big, view = Chip)]
struct Indexed {
    #[overlay(bits = 24, default = 5)]
    level: u32,
    #[overlay(alias = level, bits = 24, access = w1c)]
    flags: u32,
}

#[derive(Overlay)]
#[overlay(registers, addressing = byte)]
struct Bytewise {
    level: u8,
}

#[derive(Overlay)]
#[overlay(endian = little, align = 4, volatile)]
struct Descriptor {
    len: u32,
}

fn drive<M: Memory>(mut device: DeviceRegs<Mmio<'_, M>>) -> u16 {
    let _: (*mut u8, *mut u8) = (device.as_ptr(), device.events().as_ptr());
    let _: Register<MmioRef<'_, M>, Events, ReadWrite> = device.events();
    let _: usize = device.pair().iter().count() + device.pair().len() + usize::from(device.pair().is_empty());
    let DeviceParts { mut events, mut data, mut command, mut pair, .. } = device.reborrow().split();
    let _: &Register<Mmio<'_, M>, u8, Effect<ReadOnly>> = &data;
    let _: &Register<Mmio<'_, M>, u8, WriteOnly> = &command;
    let _: &RegisterArray<Mmio<'_, M>, u16, 2> = &pair;

    let value: Written<Events> = EventsBits::new();
    events.reset();
    events.write(value);
    let _: [Read<Events>; 4] =
        [events.read(), events.modify(|value| value), events.acknowledge(|value| value), events.acknowledge_all()];
    let mut shadow: Shadow<u8> = Shadow::new(data.read());
    let mut shadowed: Shadowed<'_, _, u8, WriteOnly, ()> = command.shadowed(&mut shadow);
    shadowed.write(1);
    shadowed.modify(|value| value + 1);
    pair.get_mut(1).unwrap().write(shadow.get().into());
    let [_, _] = pair.split();
    device.pair().get(1).unwrap().read()
}

#[test]
fn in_memory() {
    fn is_plain<A: Readable + Writable + Quiet>() {}
    is_plain::<ReadWrite>();

    let mut memory = [0_u32; 2];
    // SAFETY: the memory is aligned and large enough, and each handle has gone before the next is made.
    unsafe {
        assert_eq!(drive::<Volatile>(DeviceRegs::at(memory.as_mut_ptr().cast())), 2);
        let mut registers: RegisterSlice<'_, u32> = RegisterSlice::at(memory.as_mut_ptr().cast(), 2, 4);
        registers.get_mut(0).unwrap().write(7_u32.to_le());
        assert_eq!((registers.len(), registers.is_empty(), registers.get(2).is_none()), (2, false, true));
        let mut records: RecordSlice<'_, Descriptor> = RecordSlice::at(memory.as_mut_ptr().cast(), 2);
        records.store(1, &records.load(0).unwrap());
        assert_eq!((records.len(), records.is_empty(), records.load(1).unwrap().len()), (2, false, 7));
    }
    let mut memory = Aligned::new(DescriptorView::new());
    // SAFETY: likewise.
    let mut descriptor: DescriptorRegs = unsafe { DescriptorRegs::at(memory.as_mut_ptr().cast()) };
    descriptor.store(&descriptor.load().with_len(3));
    assert_eq!(descriptor.len().read(), 3);
}

#[test]
fn on_a_mock() {
    let mock: Mock<64> = Mock::with_capacity();
    mock.set_defaults::<Device>();
    mock.set(2, 1);
    mock.script(6, [9]);
    assert_eq!((drive(DeviceRegs::mock(&mock)), mock.unread()), (9, 0));
    let transfers: Transfers<64> = mock.take();
    let Transfer { direction, address, size, value, .. } = transfers[0];
    assert_eq!((direction, Transfer::write(address, size, value)), (Direction::Write, transfers[0]));
    assert_eq!(Transfer::read(6, 2, 9).direction, Direction::Read);
    let _: RegisterSlice<'_, u8, ReadOnly, &Mock<64>> = RegisterSlice::mock(&mock, 0, 1, 1);
    let _: RecordSlice<'_, Descriptor, &Mock<64>> = RecordSlice::mock(&mock, 0, 1);

    let mut block = BytewiseRegs::on(Mock::new());
    block.bus_mut().fail_after(0);
    assert_eq!(block.level().read(), Err(MockError::Injected));
    let _: (Mock, [MockError; 3]) =
        (block.into_bus(), [MockError::Unscripted(0), MockError::TooWide(0), MockError::Full]);
}

/// Has one register.
struct Wire(u64);

impl Transport for Wire {
    type Error = ();
}

impl Bus for Wire {
    fn read(&mut self, request: Request) -> Result<u64, ()> {
        assert_eq!((request.address, request.size, request.endian), (0_u32, 3_usize, Some(Endian::Big)));
        Ok(self.0)
    }

    fn write(&mut self, _: Request, value: u64) -> Result<(), ()> {
        self.0 = value;
        Ok(())
    }
}

impl AsyncBus for Wire {
    async fn read(&mut self, request: Request) -> Result<u64, ()> {
        Bus::read(self, request)
    }

    async fn write(&mut self, request: Request, value: u64) -> Result<(), ()> {
        Bus::write(self, request, value)
    }
}

#[test]
fn on_a_bus() -> Result<(), ()> {
    let (mut chip, mut shadow) = (Chip::on(Wire(0)), Shadow::new(0));
    let mut level: Register<Window<'_, Wire>, u32, ReadWrite, _> = chip.level_mut();
    level.write(1).and(level.reset())?;
    assert_eq!([level.modify(|n| n + 1)?, level.read()?], [5, 6]);
    level.shadowed(&mut shadow).write(1).and(level.shadowed(&mut shadow).modify(|n| n + 1))?;
    let steps = async {
        level.write_async(1).await.and(level.reset_async().await)?;
        level.modify_async(|n| n).await?;
        level.shadowed(&mut shadow).write_async(7).await?;
        level.shadowed(&mut shadow).modify_async(|n| n + 1).await?;
        level.read_async().await
    };
    assert_eq!(pin!(steps).poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(Ok(8)));

    let mut flags = chip.flags_mut();
    assert_eq!([flags.acknowledge(|_| 2)?, flags.acknowledge_all()?], [8, 2]);
    let steps = async { flags.acknowledge_async(|_| 4).await.and(flags.acknowledge_all_async().await) };
    assert_eq!(pin!(steps).poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(Ok(4)));

    const FRAMING: Framing = Framing::new(Endian::Big).address_bytes(1).address_mask(0x3F).address_shift(0);
    let framing = FRAMING.read_flag(0x80).write_flag(0).multi_byte_flag(0x40).dummy_bytes(1);
    let (mut i2c, mut spi): (I2cBus<u8>, SpiBus<u8>) = (I2cBus::new(1, 0x48, framing), SpiBus::new(2, framing));
    assert_eq!((*i2c.inner_mut(), *spi.inner_mut()), (i2c.into_inner(), spi.into_inner()));
    let _: [BusError<()>; 2] = [BusError::Bus(()), BusError::Address(0)];
    Ok(())
}
