use layout_core::{BigEndian, Overlay, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

#[derive(Overlay)]
#[overlay(endian = big, zerocopy)]
struct Vlan {
    #[overlay(bits = 4)]
    priority: u8,
    #[overlay(bits = 12)]
    id: u16,
}

#[derive(FromBytes, IntoBytes, KnownLayout, Immutable, Unaligned)]
#[repr(C)]
struct Frame {
    tag: VlanView,
    crc: U32<BigEndian>,
}

#[test]
fn a_view_lies_inside_a_zerocopy_struct() {
    let mut bytes = [0xA0, 0x64, 0, 0, 0, 7];
    let frame = Frame::mut_from_bytes(&mut bytes).unwrap();
    assert_eq!((frame.tag.priority(), frame.tag.id(), frame.crc.get()), (10, 100, 7));
    frame.tag.set_id(0x123);
    assert_eq!(frame.as_bytes(), [0xA1, 0x23, 0, 0, 0, 7]);
}
