//! Registers with mirrors that set, clear and invert bits.

use layout_core::Overlay;
use layout_core::registers::{Memory, Mmio, Mock, Transfer};

#[derive(Overlay)]
#[overlay(word = u32, default = 0x80)]
struct Control {
    enable: bool,
    #[overlay(access = w0c)]
    fault: bool,
    #[overlay(bits = 8..=11)]
    mode: u8,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Channel {
    control: Control,
    #[overlay(endian = big)]
    count: u32,
}

/// It has a mirror of its own, as on an i.MX.
#[derive(Overlay)]
#[overlay(registers, set_offset = 4)]
struct Clock {
    gates: u32,
}

#[derive(Overlay)]
#[overlay(registers, set_offset = 0x80, clear_offset = 0xC0, toggle_offset = 0x40)]
struct Dma {
    control: Control,
    #[overlay(access = wo)]
    trigger: u8,
    #[overlay(at = 0x10)]
    channels: [Channel; 2],
    clock: Clock,
}

#[test]
fn each_is_one_store_of_bits_that_start_from_zero() {
    let mock = Mock::new();
    let mut dma = DmaRegs::mock(&mock);
    dma.control_mut().set_bits(|bits| bits.with_enable(true));
    dma.control_mut().clear_bits(|bits| bits.with_mode(0xF));
    dma.trigger_mut().toggle_bits(|_| 6);
    assert_eq!(
        mock.take(),
        [Transfer::write(0x80, 4, 1), Transfer::write(0xC0, 4, 0xF00), Transfer::write(0x44, 1, 6)]
    );
}

#[test]
fn nested_blocks_and_parts_have_the_nearest_mirrors() {
    fn stop<M: Memory>(channel: &mut ChannelRegs<Mmio<'_, M>>) {
        channel.count_mut().write(0);
    }
    let mock = Mock::new();
    let mut dma = DmaRegs::mock(&mock);
    dma.channels_mut().get(1).unwrap().count_mut().set_bits(|_| 1);
    dma.clock_mut().gates_mut().set_bits(|_| 2);
    dma.clock_mut().gates_mut().clear_bits(|_| 3);
    let DmaParts { mut control, channels, .. } = dma.split();
    let [mut first, _] = channels.split();
    control.toggle_bits(|bits| bits.with_enable(true));
    first.control_mut().clear_bits(|bits| bits.with_enable(true));
    stop(&mut first);
    let stores: Vec<_> = mock.take().iter().map(|store| (store.address, store.value)).collect();
    assert_eq!(stores, [(0x9C, 1), (0x24, 2), (0xE0, 3), (0x40, 1), (0xD0, 1), (0x14, 0)]);
}

#[test]
fn in_memory_only_the_mirror_is_written() {
    let mut memory = [0_u32; 0x40];
    // SAFETY: the memory holds the block and its mirrors, and is not used otherwise while the handle lives.
    let mut dma = unsafe { DmaRegs::at(memory.as_mut_ptr().cast()) };
    dma.channels_mut().get(1).unwrap().count_mut().clear_bits(|_| 0x0102_0304);
    dma.control_mut().write(ControlBits::new());
    assert_eq!((dma.control().read().to_bits(), size_of_val(&dma)), (0x80, size_of::<usize>()));
    let mut expected = [0; 0x40];
    (expected[0], expected[0xDC / 4]) = (0x80, 0x0102_0304_u32.to_be());
    assert_eq!(memory, expected);
}

#[test]
fn the_offsets_are_in_the_layout_and_the_fingerprint() {
    #[derive(Overlay)]
    #[overlay(registers, clear_offset = 4)]
    struct Other {
        gates: u32,
    }
    let mirrors = Dma::LAYOUT.mirrors;
    assert_eq!((mirrors.set, mirrors.clear, mirrors.toggle), (Some(0x80), Some(0xC0), Some(0x40)));
    assert_ne!(Other::FINGERPRINT, Clock::FINGERPRINT);
}
