//! Every key, and every generated name.

use core::ffi::{CStr, c_void};
use core::net::{Ipv4Addr, Ipv6Addr};
use core::num::NonZeroU8;

use layout_core::{
    Address, BigEndian, Error, FixedStr, List, ListMut, ListRef, Overlay, UnknownValue, assert_extends, assert_layout,
    assert_same_layout, assert_starts_with, container_of,
};

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(bits = 1, exhaustive, c_name = side, crate = layout_core)]
pub enum Side {
    #[overlay(c_name = SIDE_LEFT)]
    Left,
    Right,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Open {
    One = 1,
    #[overlay(other)]
    Other(u8),
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Closed {
    One = 1,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Port(pub u16);

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(word = u12, bit_order = msb0, default = 1, size = 2, view = Odd)]
pub struct Twelve {
    #[overlay(bit = 0, assert_bit = 0)]
    pub side: Side,
    #[overlay(bits = 1..=2, readonly)]
    pub fixed: u8,
    #[overlay(bits = [5..7, 4], rename = scattered)]
    pub pieces: u8,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(word = u8, bit_order = lsb0)]
pub struct Flags {
    pub on: bool,
    #[overlay(bits = 3, default = 2)]
    pub mode: u8,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = native, zerocopy)]
pub union Either {
    pub raw: u8,
    #[overlay(flatten)]
    pub flags: Flags,
}

#[derive(Overlay)]
#[overlay(endian = little, pad_to = 64, align = 8)]
pub struct Kinds {
    #[overlay(flatten)]
    pub _either: Either,
    #[overlay(magic = 7, assert_offset = 1, c_name = "mark_")]
    pub mark: u8,
    #[overlay(at = 2, endian = big, require = number < 100)]
    pub number: u16,
    #[overlay(alias = number + 1)]
    pub low: u8,
    #[overlay(alias, at = 2)]
    pub high: u8,
    #[overlay(raw = u8)]
    pub count: NonZeroU8,
    #[overlay(align = 2, stride = 2)]
    pub spread: [u8; 2],
    pub open: Open,
    pub closed: Closed,
    pub port: Port,
    pub name: FixedStr<2>,
    pub v4: Ipv4Addr,
    pub v6: Ipv6Addr,
    pub real: f32,
    pub pointer: *mut c_void,
    _reserved: u8,
}

#[test]
fn fields_of_fixed_size() {
    const NEW: KindsView = KindsView::new().with_on(true).with_number(0x0041).with_port(Port(0x0102));
    let mut view: KindsView = KindsView::from_bytes(NEW.to_bytes());
    assert_eq!(view.as_bytes()[..4], [0x05, 7, 0, 0x41]);
    let _: (u8, FlagsBits, bool, u8, u8) = (view.raw(), view.flags(), view.on(), view.low(), view.high());
    let _: (Open, Result<Closed, UnknownValue<Closed>>, Port) = (view.open(), view.closed(), view.port());
    let _: (FixedStr<2>, Ipv4Addr, Ipv6Addr, f32) = (view.name(), view.v4(), view.v6(), view.real());
    let _: (Address<c_void>, Result<NonZeroU8, _>) = (view.pointer(), view.count());
    let _: Result<(), Error> = view.try_set_mode(1).and(view.try_set_count(NonZeroU8::MIN));
    view.set_mode(7);
    view.spread_mut().set(1, 9);
    view.as_bytes_mut()[6] = 8;
    assert_eq!(view.to_bytes()[..9], [0x0F, 7, 0, 0x41, 1, 0, 8, 0, 9]);

    const ODD: Odd = Odd::new().with_side(Side::Right).with_scattered(0b100);
    let (bits, fallible): (u16, Result<Odd, Error>) = (ODD.to_bits(), Odd::try_from_bits(0x1000));
    assert_eq!((bits, ODD.fixed(), fallible.ok(), Odd::try_from(1).ok()), (0x881, 0, None, Some(Odd::from_bits(1))));
    assert_eq!((u8::from(FlagsBits::from(3)), u8::from(Open::from(9)), Closed::try_from(1)), (3, 9, Ok(Closed::One)));
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(tagged, endian = big)]
pub enum Body<'a> {
    #[overlay(tag = 0)]
    Empty,
    #[overlay(tag = 1 | 4..=6)]
    Code(u8),
    #[overlay(tag = 2, variable)]
    Maybe(Maybe),
    #[overlay(other)]
    Text(&'a CStr),
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Maybe {
    pub present: u8,
    #[overlay(when = present != 0)]
    pub value: Option<u8>,
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big, view = Packet)]
pub struct Message<'a> {
    pub kind: u8,
    #[overlay(len = kind)]
    pub options: &'a [u8],
    #[overlay(count = kind)]
    pub values: List<'a, u16>,
    #[overlay(variable)]
    pub maybe: Maybe,
    #[overlay(tag = kind, shrink)]
    pub body: Body<'a>,
    #[overlay(rest)]
    pub payload: &'a [u8],
}

#[test]
fn fields_of_variable_size() {
    let mut bytes = [1, 2, 0, 3, 1, 4, 5, 6];
    let mut packet: PacketMut<'_> = Message::view_mut(&mut bytes).unwrap();
    let _: (usize, bool, &[u8]) = (packet.len(), packet.is_empty(), packet.as_bytes());
    let _: &mut [u8] = packet.as_bytes_mut();
    let _: &mut [u8] = packet.options_mut();
    let _: ListMut<'_, u16, BigEndian> = packet.values_mut();
    let _: MaybeMut<'_> = packet.maybe_mut();
    assert!(matches!(packet.body_mut(), BodyMut::Code(_)));
    packet.set_body(Body::Code(9)).unwrap();

    let packet: PacketRef<'_> = packet.to_ref();
    let (values, maybe): (ListRef<'_, u16, BigEndian>, MaybeRef<'_>) = (packet.values(), packet.maybe());
    assert_eq!(
        (packet.options(), values.get(0), maybe.value(), packet.payload()),
        (&[2][..], Some(3), Some(4), &[6][..])
    );
    match packet.body() {
        BodyRef::Code(code) => assert_eq!(code, 9),
        BodyRef::Empty | BodyRef::Maybe(_) | BodyRef::Text(_) | BodyRef::Unknown { tag: _, bytes: _ } => unreachable!(),
    }
}

#[test]
fn a_tagged_union_of_fixed_size() {
    #[derive(Overlay)]
    #[overlay(tagged, endian = little)]
    enum Code {
        #[overlay(tag = 3)]
        Short(u8),
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Command {
        kind: u8,
        #[overlay(tag = kind)]
        code: Code,
    }
    let built: Result<CommandView, Error> = CommandView::new().try_with_code(Code::Short(4));
    assert_eq!(built.unwrap().to_bytes(), [3, 4]);
}

macro_rules! c_structs {
    ($($name:ident [$($keys:tt)*] $size:expr;)*) => {$(
        #[derive(Overlay)]
        #[overlay($($keys)*)]
        pub struct $name {
            pub a: u8,
            pub b: u64,
        }
        assert_layout!($name, size = $size, { a: 0 });
    )*};
}

c_structs! {
    Sysv [abi = sysv, from = Packed] 16;
    I386 [abi = i386, from = [Sysv, Packed]] 12;
    Aapcs [abi = aapcs] 16;
    Msvc [abi = msvc, pack = 2] 10;
    Packed [abi = c, packed] 9;
}

#[derive(Overlay)]
#[repr(C)]
pub struct Native {
    pub a: u8,
    pub b: u16,
}

assert_layout!(Kinds, size = 64, align = 8, { mark: 1, on: bit 0 });
assert_layout!(repr Native, size = 4, { b: 2 });
assert_same_layout!(Native, repr Native, { a: a, b: b });
assert_starts_with!(Aapcs, Sysv);
assert_extends!(Aapcs, Sysv);

#[test]
fn c_layouts() {
    let view = I386View::from(&SysvView::from(&PackedView::new().with_b(5)));
    assert_eq!(view.b(), 5);
    let (native, view) = (Native { a: 1, b: 2 }, NativeView::new());
    assert_eq!(container_of!(&raw const native.b, repr Native, b), &raw const native);
    assert_eq!(container_of!(view.as_bytes()[2..].as_ptr(), Native, b), &raw const view);
}
