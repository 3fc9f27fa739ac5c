//! Each type that a field can have.

use std::ffi::{c_int, c_void};
use std::net::{Ipv4Addr, Ipv6Addr};
use std::num::NonZeroU16;

use layout_core::{Address, BigEndian, FixedStr, Overlay, U16};

use crate::support::{hex, refusal};

#[test]
fn addresses_and_ordered_integers_keep_their_own_order() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = little)]
    struct Socket {
        v4: Ipv4Addr,
        port: U16<BigEndian>,
        #[overlay(endian = big)]
        other_port: u16,
        scope: c_int,
        v6: Ipv6Addr,
    }
    let bytes = hex("C0000201 01BB 0050 FEFFFFFF 20010DB8 00000000 00000000 00000001");
    let owned = Socket {
        v4: Ipv4Addr::new(192, 0, 2, 1),
        port: U16::new(443),
        other_port: 80,
        scope: -2,
        v6: "2001:db8::1".parse().unwrap(),
    };
    let view = Socket::view(&bytes).unwrap();
    assert_eq!(
        (view.v4(), view.port(), view.other_port(), view.scope(), view.v6()),
        (owned.v4, owned.port, 80, -2, owned.v6)
    );
    let built = SocketView::from_bytes([7; 28])
        .with_v4(owned.v4)
        .with_port(owned.port)
        .with_other_port(80)
        .with_scope(-2)
        .with_v6(owned.v6);
    assert_eq!(built.as_bytes(), bytes);
    assert_eq!(format!("{view:?}"), "Socket { v4: 192.0.2.1, port: 443, other_port: 80, scope: -2, v6: 2001:db8::1 }");
    assert_eq!(Socket::decode(&bytes), Ok(owned));
}

#[test]
fn text_is_padded_and_need_not_be_utf8() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Label {
        #[overlay(default = "ab")]
        text: FixedStr<4>,
        valid: bool,
    }
    assert_eq!(LabelView::new().as_bytes(), b"ab\0\0\0");
    assert_eq!(LabelView::from_bytes(*b"wxyz\x07").with_text(FixedStr::new("q")).as_bytes(), b"q\0\0\0\x07");
    let label = LabelView::from_bytes(*b"a\xFF\"z\x02");
    assert!(label.text().as_str().is_err() && label.text().as_c_str().is_none());
    assert_eq!(format!("{label:?} {}", label.text()), "Label { text: \"a\\xff\\\"z\", valid: true } a\u{FFFD}\"z");
    assert_eq!(refusal(FixedStr::<4>::try_new("hello")), "FixedStr holds 4 bytes, but the text has 5");
    assert_eq!(refusal(FixedStr::<4>::try_new("a\0b")), "FixedStr cannot hold text with a NUL, found at offset 1");
}

#[test]
fn pointers_are_addresses() {
    #[derive(Overlay)]
    #[overlay(endian = native)]
    struct Buffer {
        data: *const u32,
        context: *mut c_void,
        len: usize,
    }
    let number = 7;
    let buffer = BufferView::new().with_data(Address::from(&raw const number)).with_len(3);
    assert_eq!(buffer.as_bytes(), [(&raw const number).addr(), 0, 3].map(usize::to_ne_bytes).concat());
    // SAFETY: the address is that of `number`, whose provenance was exposed above.
    assert_eq!(unsafe { *Buffer::decode(buffer.as_bytes()).unwrap().data }, 7);
    assert!(buffer.context().is_null());
}

#[test]
fn newtypes_have_the_layout_of_what_they_hold() {
    #[derive(Overlay, Debug, PartialEq)]
    struct Celsius(i16);
    #[derive(Overlay, Debug, PartialEq)]
    struct Reading(Celsius);
    #[derive(Overlay, Debug, PartialEq)]
    struct Mac([u8; 6]);
    #[derive(Overlay, Debug, PartialEq)]
    struct Pair([u16; 2]);
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = little)]
    struct Le16(u16);
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = little)]
    struct Inner {
        x: u8,
    }
    #[derive(Overlay, Debug, PartialEq)]
    struct Wrapper(Inner);
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Sensor {
        #[overlay(bits = 12)]
        reading: Reading,
        #[overlay(at = 2)]
        mac: Mac,
        pair: Pair,
        little: [Le16; 1],
        wrapper: Wrapper,
    }
    let bytes = hex("FFE0 010203040506 0007 0008 0900 0A");
    const BUILT: SensorView = SensorView::new()
        .with_reading(Reading(Celsius(-2)))
        .with_mac(Mac([1, 2, 3, 4, 5, 6]))
        .with_pair(Pair([7, 8]))
        .with_little([Le16(9)])
        .with_wrapper(InnerView::new().with_x(10));
    assert_eq!(BUILT.as_bytes(), bytes);
    let view = Sensor::view(&bytes).unwrap();
    let read = Sensor {
        reading: view.reading(),
        mac: view.mac(),
        pair: view.pair(),
        little: view.little().to_array(),
        wrapper: Wrapper(Inner { x: view.wrapper().x() }),
    };
    assert_eq!((&read.reading.0, read.mac.0[5], read.pair.0, read.little[0].0), (&Celsius(-2), 6, [7, 8], 9));
    assert_eq!(Sensor::decode(&bytes), Ok(read));
}

#[test]
fn a_users_type_is_stored_as_its_raw_type() {
    #[derive(Clone, Debug, PartialEq)]
    struct Tenths(u32);
    impl From<u8> for Tenths {
        fn from(whole: u8) -> Self {
            Self(u32::from(whole) * 10)
        }
    }
    impl TryFrom<Tenths> for u8 {
        type Error = std::num::TryFromIntError;
        fn try_from(tenths: Tenths) -> Result<u8, Self::Error> {
            (tenths.0 / 10).try_into()
        }
    }
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Timer {
        #[overlay(raw = u8, default = 2)]
        delay: Tenths,
        #[overlay(raw = u16, bits = 0x8..0x14)]
        id: NonZeroU16,
        #[overlay(bits = 4)]
        _pad: u8,
    }
    let mut timer = TimerView::new();
    assert_eq!(timer.delay(), Tenths(20));
    assert!(timer.id().is_err());
    assert_eq!(refusal(Timer::decode(timer.as_bytes())), "Timer.id holds a value that its type refuses");
    assert_eq!(refusal(timer.try_set_id(NonZeroU16::MAX)), "Timer.id cannot hold 65535: its width is 12");
    assert!(refusal(timer.try_set_delay(Tenths(9000))).starts_with("Timer.delay cannot hold this value"));
    timer.set_id(NonZeroU16::new(0xABC).unwrap());
    assert_eq!(timer.with_delay(Tenths(70)).as_bytes(), hex("07 AB C0"));
    let mut buffer = [0xFF; 3];
    Timer::decode(timer.as_bytes()).unwrap().encode(&mut buffer).unwrap();
    assert_eq!(buffer[..], hex("02 AB C0"));
}

#[test]
fn a_type_is_what_its_name_resolves_to() {
    #[expect(non_camel_case_types)]
    type u8 = u16;
    #[derive(Overlay)]
    #[overlay(endian = big, size = 2)]
    struct Shadowed {
        x: u8,
        #[cfg(any())]
        absent: u32,
    }
    assert_eq!(ShadowedView::from_bytes([1, 2]).x(), 0x0102);
}

#[test]
fn a_type_of_ones_own_may_have_a_name_from_std() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct String {
        len: u16,
    }
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Holder {
        one: String,
        two: [String; 2],
    }
    let bytes = [0, 1, 0, 2, 0, 3];
    let holder = Holder::view(&bytes).unwrap();
    assert_eq!((holder.one().len(), holder.two()[1].len()), (1, 3));
    assert_eq!(Holder::decode(&bytes).unwrap().one, String { len: 1 });
}
