//! The names in `registers` for transfers of bytes, and for mirrors.

use core::pin::pin;
use core::task::{Context, Poll, Waker};

use layout_core::layout::Mirrors;
use layout_core::registers::access::ReadWrite;
use layout_core::registers::*;
use layout_core::{Endian, Overlay};

#[derive(Overlay)]
#[overlay(registers, addressing = index)]
struct Radio {
    #[overlay(burst, access = w1c)]
    flags: [u8; 2],
    #[overlay(fifo)]
    queue: u8,
    flush: (),
}

#[derive(Overlay)]
#[overlay(registers, set_offset = 4, clear_offset = 8, toggle_offset = 12)]
struct Pins {
    out: u32,
}

fn blocking<B: ByteBus>(radio: &mut RadioRegs<B>) -> Result<(), B::Error> {
    let mut flags: Burst<Window<'_, B>, [u8; 2], ReadWrite, _> = radio.flags_mut();
    flags.reset().and(flags.write([1, 2])).and(flags.try_write([1, 2]).unwrap())?;
    let _: [[u8; 2]; 4] = [flags.read()?, flags.modify(|a| a)?, flags.acknowledge(|a| a)?, flags.acknowledge_all()?];
    let mut queue: Fifo<Window<'_, B>> = radio.queue_mut();
    queue.write_from(&[1]).and(queue.read_into(&mut [0]))?;
    radio.flush().send()
}

async fn asynchronous<B: AsyncByteBus>(radio: &mut RadioRegs<B>) -> Result<(), B::Error> {
    let mut flags = radio.flags_mut();
    flags.reset_async().await.and(flags.write_async([1, 2]).await).and(flags.try_write_async([1, 2]).await.unwrap())?;
    flags.read_async().await.and(flags.modify_async(|a| a).await)?;
    flags.acknowledge_async(|a| a).await.and(flags.acknowledge_all_async().await)?;
    radio.queue().write_from_async(&[1]).await.and(radio.queue().read_into_async(&mut [0]).await)?;
    radio.flush().send_async().await
}

#[test]
fn bytes_on_a_bus() {
    let mut radio = RadioRegs::on(Mock::new());
    radio.bus_mut().set_bytes(0, &[0, 0]);
    radio.bus_mut().script_bytes(1, &[7, 8]);
    blocking(&mut radio).unwrap();
    let log = radio.bus_mut().take();
    assert_eq!(pin!(asynchronous(&mut radio)).poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(Ok(())));
    assert_eq!(*radio.bus_mut().take(), *log);
    assert!(log.ends_with(&[Transfer::write_bytes(1, 1), Transfer::read_bytes(1, 1), Transfer::command(2)]));
    assert!(log[0].is_bytes && log.bytes().ends_with(&[1, 7]));

    let _ = |ByteRequest { address, fifo, .. }: ByteRequest| -> (u32, bool) { (address, fifo) };
    assert_eq!(ByteTransport::endian(radio.bus_mut()), Endian::Little);
    let _: Framing = Framing::new(Endian::Big).increment_flag(0x40).opcodes_from(0x20).max_transfer(32);
    let _: BusError<()> = BusError::TooLong { len: 2, max: 1 };
    assert_eq!([Radio::LAYOUT.fields[0].burst, Radio::LAYOUT.fields[1].fifo], [true; 2]);
}

#[test]
fn mirrors() {
    let mock = Mock::new();
    let mut pins = PinsRegs::mock(&mock);
    let mut out: Register<Mmio<'_, Mirrored<&Mock, Pins>>, u32> = pins.out_mut();
    out.set_bits(|_| 1);
    out.clear_bits(|_| 1);
    out.toggle_bits(|_| 1);
    let Mirrors { set, clear, toggle, .. } = Pins::LAYOUT.mirrors;
    assert!(mock.take().iter().map(|store| Some(store.address)).eq([set, clear, toggle]));
}
