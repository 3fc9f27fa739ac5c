//! Blocks with type and const parameters.

use layout_core::registers::{BlockField, Mmio, Mock, Transfer};
use layout_core::{Overlay, assert_layout};

#[derive(Overlay)]
#[overlay(registers)]
struct Channel<W> {
    address: u32,
    count: W,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Dma<C, const N: usize = 2> {
    #[overlay(access = ro)]
    status: u32,
    #[overlay(at = 8, stride = 16)]
    channels: [C; N],
    last: u32,
}

assert_layout!(Dma<Channel<u32>, 3>, size = 52, { channels[2].count: 44, last: 48 });
static_assertions::assert_type_eq_all!(DmaRegs<u32>, DmaRegs<u32, 2, Mmio<'static>>);

#[test]
fn the_parameters_precede_the_port() {
    fn finish<C: BlockField, const N: usize>(dma: &mut DmaRegs<C, N>) {
        dma.last_mut().write(9);
    }
    let mut memory = [0u32; 13];
    // SAFETY: the memory is aligned, as large as the block, and untouched while the handle lives.
    let mut dma: DmaRegs<Channel<u32>, 3> = unsafe { DmaRegs::at(memory.as_mut_ptr().cast()) };
    dma.channels_mut().get(2).unwrap().count_mut().write(7);
    assert!(dma.channels().get(3).is_none());
    finish(&mut dma);
    assert_eq!((memory[11], memory[12], memory.iter().sum::<u32>()), (7, 9, 16));
}

#[derive(Overlay)]
#[overlay(word = u16)]
struct Gain {
    #[overlay(bits = 4..8)]
    factor: u8,
}

#[test]
fn a_parameter_may_be_a_word_and_a_block_may_be_on_a_bus() {
    #[derive(Overlay)]
    #[overlay(registers, addressing = index)]
    struct Mixer<G, const N: usize> {
        gains: [G; N],
        master: G,
    }
    let mock = Mock::new();
    mock.set(4, 0x0001);
    ChannelRegs::<Gain, _>::mock(&mock).count_mut().modify(|gain| gain.with_factor(3));
    assert_eq!(mock.take(), [Transfer::read(4, 2, 1), Transfer::write(4, 2, 0x31)]);
    MixerRegs::<Gain, 5, _>::on(&mock).master_mut().write(GainBits::new().with_factor(1)).unwrap();
    assert_eq!(mock.take(), [Transfer::write(5, 2, 0x10)]);
}

#[test]
fn a_descriptor_may_have_parameters() {
    #[derive(Overlay)]
    #[overlay(endian = little, volatile)]
    struct Descriptor<A, const N: usize> {
        buffers: [A; N],
        len: u16,
    }
    let mock = Mock::new();
    DescriptorRegs::<u32, 3, _>::mock(&mock).len_mut().write(9);
    assert_eq!(mock.take(), [Transfer::write(12, 2, 9)]);
}
