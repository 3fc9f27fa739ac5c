//! Memory-mapped blocks, with ordinary memory standing in for the device's.

use std::sync::Mutex;

use layout_core::registers::access::ReadOnly;
use layout_core::registers::{Memory, Mmio, Mock, Register, Transfer};
use layout_core::{Aligned, Overlay, assert_layout};

use crate::support::{hex, panic_message};

#[derive(Overlay, Debug, PartialEq)]
#[repr(u16)]
pub enum Mode {
    Off,
    On,
}

#[derive(Overlay)]
#[overlay(registers)]
pub struct Channel {
    pub address: u32,
    pub mode: Mode,
}

#[derive(Overlay)]
#[overlay(registers, size = 0x40)]
pub struct Dma {
    #[overlay(access = ro)]
    pub id: u32,
    #[overlay(alias = id, access = wo)]
    pub command: u32,
    #[overlay(alias = id + 2)]
    pub high: u16,
    _reserved: [u8; 4],
    #[overlay(stride = 8)]
    pub channels: [Channel; 3],
    #[overlay(at = 0x20, stride = 4)]
    pub priorities: [u8; 2],
    #[overlay(at = 0x28, endian = big)]
    pub big: u32,
    #[overlay(endian = little)]
    pub little: i16,
    #[overlay(at = 0x30)]
    pub spare: Channel,
    #[overlay(align = 8)]
    pub counter: u64,
}

assert_layout!(Dma, size = 0x40, align = 8, { channels[2].mode: 0x1C, priorities[1]: 0x24, counter: 0x38 });
static_assertions::assert_impl_all!(DmaRegs: Send, Sync);
static_assertions::assert_not_impl_any!(DmaRegs: Clone);
static_assertions::assert_eq_size!(DmaRegs, *mut u8, Register<Mmio<'static>, u32>);

/// Runs `drive` on a block over bytes that are all 0xEE, and returns the bytes.
fn over_memory(drive: impl FnOnce(DmaRegs)) -> Vec<u8> {
    let mut memory = [u64::from_ne_bytes([0xEE; 8]); 8];
    // SAFETY: the memory is aligned, as large as the block, and untouched until `drive` has dropped the handle.
    drive(unsafe { DmaRegs::at(memory.as_mut_ptr().cast()) });
    memory.iter().flat_map(|word| word.to_ne_bytes()).collect()
}

#[test]
fn each_access_touches_its_own_bytes_alone() {
    let bytes = over_memory(|mut dma| {
        dma.command_mut().write(0x0101_0101);
        dma.high_mut().write(0x0202);
        assert_eq!(dma.id().read().to_ne_bytes(), [1, 1, 2, 2]);
        dma.channels_mut().get(2).unwrap().address_mut().write(0x0303_0303);
        dma.channels_mut().get(0).unwrap().mode_mut().write(Mode::Off);
        assert_eq!(
            dma.channels().iter().map(|channel| channel.mode().read().ok()).collect::<Vec<_>>(),
            [Some(Mode::Off), None, None]
        );
        assert!(dma.channels().get(3).is_none());
        dma.priorities_mut().get_mut(1).unwrap().write(4);
        dma.big_mut().write(0x0506_0708);
        dma.little_mut().write(-2);
        assert_eq!((dma.big().read(), dma.little().read()), (0x0506_0708, -2));
        dma.spare_mut().address_mut().modify(|address| address & 0x0F0F_0F0F);
        dma.counter_mut().write(0x0909_0909_0909_0909);
    });
    let expected = "01010202 EEEEEEEE  EEEEEEEE 0000 EEEE  EEEEEEEE EEEE EEEE  03030303 EEEE EEEE \
                    EEEEEEEE 04EEEEEE  05060708 FEFF EEEE  0E0E0E0E EEEE EEEE  0909090909090909";
    assert_eq!(bytes, hex(expected));
}

#[test]
fn parts_go_to_drivers_on_other_threads() {
    struct Monitor {
        id: Register<Mmio<'static>, u32, ReadOnly>,
    }
    let bytes = over_memory(|dma| {
        let DmaParts { id, channels, .. } = dma.split();
        let (monitor, [mut first, _, mut last]) = (Monitor { id }, channels.split());
        std::thread::scope(|scope| {
            scope.spawn(move || first.address_mut().write(0));
            scope.spawn(move || last.address_mut().write(!monitor.id.read()));
        });
    });
    assert_eq!(bytes[8..28], hex("00000000 EEEEEEEE EEEEEEEE EEEEEEEE 11111111"));
}

#[test]
fn a_handle_lives_in_a_static_mutex() {
    static mut MEMORY: [u32; 2] = [7, 0];
    // SAFETY: this is the only use of `MEMORY`, which is aligned and large enough.
    static CHANNEL: Mutex<ChannelRegs> = Mutex::new(unsafe { ChannelRegs::at((&raw mut MEMORY).cast()) });
    assert_eq!(CHANNEL.lock().unwrap().address_mut().modify(|address| address + 1), 7);
    assert_eq!(CHANNEL.lock().unwrap().address().read(), 8);
}

#[test]
fn a_driver_that_is_generic_over_memory_runs_on_the_mock() {
    fn start<M: Memory>(dma: &mut DmaRegs<Mmio<'_, M>>, index: usize) {
        let mut channel = dma.channels_mut().get(index).unwrap();
        while channel.mode().read() != Ok(Mode::Off) {}
        channel.mode_mut().write(Mode::On);
        dma.reborrow().split().big.write(0x0102);
    }
    let mock = Mock::new();
    mock.script(0x14, [1, 0]);
    start(&mut DmaRegs::mock(&mock), 1);
    let expected = [
        Transfer::read(0x14, 2, 1),
        Transfer::read(0x14, 2, 0),
        Transfer::write(0x14, 2, 1),
        Transfer::write(0x28, 4, 0x0102),
    ];
    assert_eq!((mock.unread(), &*mock.take()), (0, &expected[..]));
    assert_eq!(
        panic_message(|| start(&mut DmaRegs::mock(&mock), 0)),
        "the mock has no value for a read of 0xc; give it one with `script`, `set` or `set_defaults`"
    );
}

#[derive(Overlay)]
#[overlay(word = u16)]
struct Flags {
    next: bool,
    #[overlay(bit = 15)]
    owned: bool,
}

#[derive(Overlay)]
#[overlay(endian = big, align = 8, volatile)]
struct Descriptor {
    address: u64,
    len: u32,
    #[overlay(flatten)]
    flags: Flags,
    _reserved: [u8; 2],
}

#[test]
fn a_dma_descriptor_is_accessed_whole_or_field_by_field() {
    let mut memory = Aligned::new(DescriptorView::from_bytes([0xEE; 16]));
    // SAFETY: the memory is aligned and as large as the record, and is not used while the handle is.
    let mut descriptor = unsafe { DescriptorRegs::at(memory.as_mut_ptr().cast()) };
    descriptor.store(&DescriptorView::new().with_address(0x1122).with_next(true));
    descriptor.len_mut().write(1500);
    descriptor.flags_mut().modify(|flags| flags.with_owned(true));
    let copy = descriptor.load();
    assert_eq!((descriptor.address().read(), copy.len(), copy.owned()), (0x1122, 1500, true));
    assert_eq!(memory.as_bytes(), hex("0000000000001122 000005DC 8001 0000"));

    let mock = Mock::new();
    DescriptorRegs::mock(&mock).len_mut().write(9);
    assert_eq!(mock.take(), [Transfer::write(8, 4, 9)]);
}

#[test]
fn an_array_of_equal_defaults_resets_each_register() {
    #[derive(Overlay)]
    #[overlay(registers)]
    struct Levels {
        #[overlay(default = [7; 3])]
        all: [u8; 3],
    }
    let mock = layout_core::registers::Mock::new();
    LevelsRegs::mock(&mock).all_mut().get(2).unwrap().reset();
    assert_eq!(mock.take(), [layout_core::registers::Transfer::write(2, 1, 7)]);
}
