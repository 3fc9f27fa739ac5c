//! Flattening: across crates, under other names, and in every scope.

use layout_core::Overlay;
use layout_test_base::{Header as Renamed, Speed, left, right};

use crate::support::hex;

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Packet {
    pub id: u8,
    #[overlay(flatten)]
    pub header: Renamed,
    #[overlay(flatten, readonly)]
    pub later: DeclaredLater,
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct DeclaredLater {
    pub checksum: u16,
    /// Less visible than its struct, so it is not lifted and cannot clash with `Packet::id`.
    id: u8,
}

#[test]
fn fields_are_lifted_from_another_crate() {
    let bytes = hex("07 A5 0102 0304 05");
    let packet = Packet::view(&bytes).unwrap();
    assert_eq!((packet.id(), packet.enable(), packet.speed(), packet.level()), (7, true, Ok(Speed::High), 0xA));
    assert_eq!((packet.length(), packet.checksum(), packet.later().id()), (0x0102, 0x0403, 5));
    assert_eq!(packet.flags(), packet.header().flags());
    assert_eq!(PacketView::new().with_speed(Speed::Low).with_length(0x0A0B).as_bytes(), hex("00 92 0A0B 0000 00"));
}

#[test]
fn identical_twins_stay_apart() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Left {
        #[overlay(flatten)]
        twin: left::Twin,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Right {
        pad: u8,
        #[overlay(flatten)]
        twin: right::Twin,
    }
    assert_eq!((LeftView::from_bytes([1, 2]).value(), RightView::from_bytes([0, 3, 4]).value()), (0x0201, 0x0403));
}

macro_rules! twins {
    ($($module:ident $order:ident)*) => {$(
        pub mod $module {
            #[derive(layout_core::Overlay)]
            #[overlay(endian = $order)]
            pub struct Made {
                pub number: u16,
            }
        }
    )*};
}
twins!(one big two big three little);

macro_rules! parent_of {
    ($name:ident, $child:ty) => {
        #[derive(Overlay)]
        #[overlay(endian = big)]
        pub struct $name {
            #[overlay(flatten)]
            pub child: $child,
        }
    };
}
parent_of!(OfTwo, two::Made);
parent_of!(OfThree, three::Made);

#[test]
fn macros_can_make_both_parent_and_child() {
    assert_eq!((OfTwoView::from_bytes([1, 2]).number(), OfThreeView::from_bytes([1, 2]).number()), (0x0102, 0x0201));
}

#[test]
fn the_layout_finds_lifted_and_nested_names() {
    let offsets = ["length", "header.length", "later.id", "id", "header.nothing", "id[0]"]
        .map(|path| Packet::LAYOUT.offset_of(path));
    assert_eq!(offsets, [Some(2), Some(2), Some(6), Some(0), None, None]);
    // The word is in a big-endian record, whose bits count from the top of the byte.
    assert_eq!(Packet::LAYOUT.find("level").map(|found| (found.bit_offset, found.bit_width)), Some((8, 4)));
}
