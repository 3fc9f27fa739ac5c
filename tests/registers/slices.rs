//! Registers and records whose number is known only at run time.

use layout_core::registers::access::WriteOnly;
use layout_core::registers::{Mock, RecordSlice, RegisterSlice, Transfer};
use layout_core::{BigEndian, Overlay, U16};

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little)]
union Pointer {
    address: u64,
    halves: [u32; 2],
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Command {
    opcode: u8,
    #[overlay(at = 4)]
    data: Pointer,
}

#[derive(Overlay)]
#[overlay(word = u8, default = 0x40)]
struct Mode {
    #[overlay(default = true)]
    on: bool,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Queue {
    #[overlay(default = 16)]
    size: u16,
    mode: Mode,
}

#[test]
fn records_are_copied_at_any_alignment_and_touch_nothing_else() {
    let command = CommandView::new().with_opcode(2).with_data(PointerView::new().with_address(0x0807_0605_0403_0201));
    for start in 0..8 {
        let mut memory = [u64::MAX; 4];
        let base = memory.as_mut_ptr().cast::<u8>().wrapping_add(start);
        // SAFETY: the 24 bytes are inside `memory`, which is not used until the slice has gone.
        let mut queue = unsafe { RecordSlice::<Command>::at(base, 2) };
        queue.store(1, &command);
        assert_eq!((queue.load(1), queue.load(2), queue.len()), (Some(command), None, 2));

        let mut expected = [0xFF; 32];
        expected[start + 12..][..12].copy_from_slice(&[2, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8]);
        assert_eq!(memory.map(u64::to_ne_bytes).as_flattened(), expected);
    }
}

#[test]
fn a_record_is_copied_with_the_widest_access_that_fits() {
    let mock = Mock::new();
    RecordSlice::<Command, _>::mock(&mock, 0x100, 2).store(1, &CommandView::new().with_opcode(2));
    assert_eq!(mock.take(), [Transfer::write(0x10C, 4, 2), Transfer::write(0x110, 4, 0), Transfer::write(0x114, 4, 0)]);
}

#[test]
#[should_panic = "the index is past the end of the `RecordSlice`"]
fn a_store_past_the_end_panics() {
    RecordSlice::<Command, _>::mock(&Mock::new(), 0, 2).store(2, &CommandView::new());
}

#[test]
fn registers_have_their_stride_and_order() {
    let mut memory = [0_u16; 6];
    // SAFETY: the three elements are inside `memory`, which is not used until the slice has gone.
    let mut ring = unsafe { RegisterSlice::<U16<BigEndian>>::at(memory.as_mut_ptr().cast(), 3, 4) };
    ring.get_mut(2).unwrap().write(0x1234.into());
    assert_eq!(ring.get(2).unwrap().read().get(), 0x1234);
    assert!(ring.get(3).is_none() && ring.get_mut(usize::MAX).is_none());
    assert_eq!(memory, [0, 0, 0, 0, 0x1234_u16.to_be(), 0]);
}

#[test]
fn elements_may_be_blocks() {
    let mock = Mock::new();
    RegisterSlice::<Queue, WriteOnly, _>::mock(&mock, 0x40, 3, 8).get_mut(1).unwrap().mode_mut().reset();
    assert_eq!(mock.take(), [Transfer::write(0x4A, 1, 0x41)]);
}

#[test]
#[should_panic = "the base or the stride misaligns a register"]
fn a_misaligning_stride_panics() {
    let _ = RegisterSlice::<u32, WriteOnly, _>::mock(&Mock::new(), 0, 2, 6);
}

#[test]
#[should_panic = "the stride is less than an element"]
fn overlapping_elements_panic() {
    let _ = RegisterSlice::<Queue, WriteOnly, _>::mock(&Mock::new(), 0, 2, 2);
}

#[test]
fn a_mock_starts_from_the_reset_values() {
    #[derive(Overlay)]
    #[overlay(registers)]
    struct Device {
        id: u32,
        #[overlay(stride = 8)]
        queues: [Queue; 2],
        #[overlay(at = 0x20, default = 7)]
        limits: [u8; 2],
    }
    let mock = Mock::new();
    mock.set_defaults::<Device>();
    let device = DeviceRegs::mock(&mock);
    let queue = device.queues().get(1).unwrap();
    assert_eq!((device.id().read(), queue.size().read(), queue.mode().read().to_bits()), (0, 16, 0x41));
    assert_eq!(device.limits().get(1).unwrap().read(), 7);
}
