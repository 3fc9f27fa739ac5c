//! Records, unions, words and newtypes with type and const parameters.

use std::marker::PhantomData;

use layout_core::{
    Aligned, BigEndian, ByteOrder, FixedField, FixedStr, IntegerField, LittleEndian, Ordered, Overlay, View,
    assert_layout, assert_same_layout,
};

use crate::support::{hash_of, hex, refusal};

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = little)]
pub struct Ring<const N: usize> {
    pub flags: u16,
    pub index: u16,
    pub slots: [u16; N],
    pub event: u16,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = big)]
pub struct Framed<T> {
    #[overlay(magic = 0x7E)]
    pub sync: u8,
    pub body: T,
    pub sum: u8,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(endian = generic)]
pub struct Point {
    #[overlay(require = x != 0xFFFF, default = 7)]
    pub x: u16,
    pub y: u8,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[overlay(word = u16)]
pub struct Mode {
    pub on: bool,
    #[overlay(bits = 12..16)]
    pub level: u8,
}

#[derive(Overlay, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Kind {
    Idle,
    Busy = 5,
}

assert_layout!(Ring<8>, size = 22, { slots[7]: 18, event: 20 });
assert_layout!(Framed<Ring<2>>, size = 12, { body.event: 9, sum: 11 });
static_assertions::assert_eq_size!(RingView<0>, [u8; 6]);
static_assertions::assert_eq_size!(FramedView<[Point; 3]>, [u8; 11]);
static_assertions::assert_eq_align!(FramedView<u64>, u8);

#[test]
fn a_const_parameter_moves_what_follows() {
    const RING: RingView<2> = RingView::new().with_index(0x0102).with_slots([3, 4]).with_event(0x0506);
    const EVENT: u16 = RING.event();
    assert_eq!((RING.as_bytes(), EVENT), (&hex("0000 0201 0300 0400 0605")[..], 0x0506));

    let mut bytes = [0xEE; 13];
    let (ring, rest) = Ring::<3>::split_mut(&mut bytes).unwrap();
    ring.slots_mut().set(2, 0x0A0B);
    ring.set_event(1);
    assert_eq!((rest.len(), ring.slots().get(3)), (1, None));
    assert_eq!(bytes[..], hex("EEEE EEEE EEEE EEEE 0B0A 0100 EE"));
    assert_eq!(Ring::<0>::decode(&bytes), Ok(Ring { flags: 0xEEEE, index: 0xEEEE, slots: [], event: 0xEEEE }));
    assert_eq!(refusal(Ring::<4>::view(&bytes)), "Ring needs 14 bytes, but 13 remain");
    assert_eq!(Ring::<0>::slice(&bytes[..12]).unwrap()[1].event(), 1);
}

#[test]
fn a_type_parameter_is_any_type_of_fixed_size() {
    let bytes = hex("7E 1001 05 FF 00");
    assert_eq!(Framed::<u16>::view(&bytes).unwrap().body(), 0x1001);
    assert_eq!(Framed::<[u8; 3]>::view(&bytes).unwrap().body(), &[0x10, 1, 5]);
    assert_eq!(Framed::<[i16; 2]>::view(&bytes).unwrap().body().to_array(), [0x1001, 0x05FF]);
    assert_eq!(Framed::<Mode>::view(&bytes).unwrap().body().level(), 1);
    assert_eq!(Framed::<Kind>::view(&bytes).unwrap().body().unwrap_err().value(), 0x10);
    assert_eq!(Framed::<()>::view(&bytes).unwrap().sum(), 0x10);
    assert_eq!(Framed::<std::net::Ipv4Addr>::view(&bytes).unwrap().body().to_string(), "16.1.5.255");
    assert_eq!(Framed::<FixedStr<2>>::SIZE, 4);
    let point: &PointView<BigEndian> = Framed::<Point>::view(&bytes).unwrap().body();
    assert_eq!((point.x(), point.y()), (0x1001, 5));
}

#[test]
fn a_parameter_brings_its_rules_and_defaults() {
    assert_eq!(
        refusal(Framed::<Point>::view(&hex("7E FFFF 00 00"))),
        "Point.x is 65535, which breaks the rule `x != 0xFFFF`"
    );
    let mut frame = FramedView::<Point>::new().with_sum(9);
    assert_eq!(frame.as_bytes(), hex("7E 0007 00 09"));
    assert_eq!(frame.check(), Ok(()));
    frame.body_mut().set_x(0xFFFF);
    assert_eq!(refusal(frame.check()), "Point.x is 65535, which breaks the rule `x != 0xFFFF`");
}

#[test]
fn instances_nest_and_encode() {
    let value = Framed { sync: 0x7E, body: [Ring { flags: 1, index: 2, slots: [3], event: 4 }; 2], sum: 5 };
    let mut buffer = [0xEE; 18];
    assert_eq!(value.encode(&mut buffer), Ok(18));
    assert_eq!(buffer[..], hex("7E 0100020003000400 0100020003000400 05"));
    assert_eq!(Framed::<[Ring<1>; 2]>::decode(&buffer), Ok(value));
    assert_eq!(value.to_view().unwrap().to_fields(), Ok(value));

    let twice = FramedView::<Framed<u8>>::new().with_body(FramedView::<u8>::new().with_body(3));
    assert_eq!(twice.as_bytes(), hex("7E 7E 03 00 00"));
    assert_eq!(format!("{twice:?}"), "Framed { sync: 126, body: Framed { sync: 126, body: 3, sum: 0 }, sum: 0 }");
    assert_eq!((twice, hash_of(twice)), (twice.with_sum(0), hash_of(twice.with_sum(0))));
    assert_ne!(twice, twice.with_sum(1));
}

#[test]
fn an_instance_is_laid_out_as_the_record_written_out() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Written {
        flags: u16,
        index: u16,
        slots: [u16; 8],
        event: u16,
    }
    assert_same_layout!(Ring<8>, Written);
    assert_eq!(Ring::<8>::FINGERPRINT, Written::FINGERPRINT);
    assert_ne!(Ring::<8>::FINGERPRINT, Ring::<9>::FINGERPRINT);
}

trait Width: 'static {
    type Address: IntegerField;
    const MARK: u8;
}

enum Narrow {}
enum Wide {}

impl Width for Narrow {
    type Address = u32;
    const MARK: u8 = 1;
}

impl Width for Wide {
    type Address = u64;
    const MARK: u8 = 2;
}

#[derive(Overlay)]
#[overlay(endian = generic)]
struct Span<W: Width = Wide, const N: usize = 1>
where
    W::Address: Into<u64>,
{
    #[overlay(magic = W::MARK)]
    class: u8,
    start: W::Address,
    #[overlay(require = end >= start)]
    end: W::Address,
    spare: [u8; N],
}

#[test]
fn defaults_bounds_and_associated_types() {
    fn len<W: Width<Address: Into<u64>>, E: ByteOrder>(bytes: &[u8]) -> Result<u64, layout_core::Error> {
        let span: &SpanView<E, W> = Ordered::<Span<W>, E>::view(bytes)?;
        Ok(span.end().into() - span.start().into())
    }
    assert_eq!(len::<Narrow, BigEndian>(&hex("01 00000001 00000100 00")), Ok(255));
    assert_eq!(len::<Wide, LittleEndian>(&hex("02 0100000000000000 0001000000000000 00")), Ok(255));
    assert_eq!(
        refusal(len::<Narrow, LittleEndian>(&hex("01 00000001 00000100 00"))),
        "Span.end is 65536, which breaks the rule `end >= start`"
    );
    assert!(len::<Narrow, BigEndian>(&hex("02 00000001 00000100 00")).is_err());
    assert_eq!((<Span>::SIZE, Span::<Narrow, 3>::SIZE, size_of::<SpanView<BigEndian>>()), (18, 12, 18));
}

#[test]
fn generic_code_names_the_bound() {
    fn sum_of<T: FixedField>(bytes: &[u8]) -> Option<u8> {
        Some(Framed::<T>::view(bytes).ok()?.sum())
    }
    let bytes = hex("7E 01 02 03 04");
    assert_eq!([sum_of::<u8>(&bytes), sum_of::<Point>(&bytes), sum_of::<u32>(&bytes)], [Some(2), Some(4), None]);
}

#[test]
fn bits_and_aliases_lie_around_a_parameter() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Odd<T, const N: usize> {
        #[overlay(bits = 4)]
        high: u8,
        #[overlay(bits = 4)]
        low: u8,
        #[overlay(at = 2)]
        items: [T; N],
        #[overlay(bits = 3)]
        three: u8,
        #[overlay(bits = 13)]
        thirteen: i16,
        #[overlay(alias = items + 1)]
        second_byte: u8,
        #[overlay(endian = little)]
        last: T,
    }
    let mut odd = OddView::<u16, 2>::new().with_low(1).with_three(5).with_thirteen(-2).with_last(0x0102);
    odd.items_mut().set(0, 0xAABB);
    assert_eq!((odd.as_bytes(), odd.second_byte()), (&hex("01 00 AABB 0000 BFFE 0201")[..], 0xBB));
    assert_eq!(refusal(odd.try_set_three(8)), "Odd.three cannot hold 8: its width is 3");
}

#[test]
fn a_parameter_may_be_narrowed() {
    #[derive(Overlay, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Narrowed<T> {
        #[overlay(bits = 4)]
        first: T,
        #[overlay(bits = 4)]
        second: u8,
    }
    assert_eq!(Narrowed::<i8>::view(&[0xF1]).unwrap().first(), -1);
    assert_eq!(Narrowed::<Kind>::decode(&[0x51]), Ok(Narrowed { first: Kind::Busy, second: 1 }));
    assert_eq!(refusal(NarrowedView::<u32>::new().try_set_first(16)), "Narrowed.first cannot hold 16: its width is 4");
}

#[test]
fn a_union_is_as_large_as_its_largest_member() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    union Either<T: Copy, const N: usize> {
        value: T,
        bytes: [u8; N],
        half: u16,
    }
    assert_eq!(
        [size_of::<EitherView<u8, 1>>(), size_of::<EitherView<u32, 3>>(), size_of::<EitherView<u32, 5>>()],
        [2, 4, 5]
    );
    let either = EitherView::<u32, 3>::new().with_value(0x0102_0304);
    assert_eq!((either.bytes(), either.half(), either.as_bytes()), (&[1, 2, 3], 0x0102, &[1, 2, 3, 4][..]));
    assert_eq!(FramedView::<Either<u8, 3>>::new().with_sum(1).as_bytes(), [0x7E, 0, 0, 0, 1]);
}

#[test]
fn markers_take_no_room() {
    struct Metres;
    #[derive(Overlay)]
    struct Id<T>(u16, PhantomData<T>);
    #[derive(Overlay)]
    #[overlay(word = u8)]
    struct Scaled<U> {
        #[overlay(bits = 7)]
        value: u8,
        _unit: PhantomData<U>,
        exact: bool,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Reading<U> {
        id: Id<U>,
        scaled: Scaled<U>,
        _unit: PhantomData<fn() -> U>,
    }
    let reading = *Reading::<Metres>::view(&[1, 2, 0x85]).unwrap();
    assert_eq!((reading.id().0, reading.scaled().value(), reading.scaled().exact()), (0x0102, 5, true));
    assert_eq!(reading.with_id(Id(3, PhantomData)).as_bytes(), [0, 3, 0x85]);
}

#[test]
fn an_instance_can_be_flattened() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Queue<T> {
        #[overlay(flatten)]
        ring: Ring<2>,
        body: T,
        #[overlay(flatten)]
        mode: Mode,
    }
    let queue = QueueView::<u8>::new().with_event(0x0102).with_body(3).with_level(4);
    assert_eq!(queue.as_bytes(), hex("0000 0000 0000 0000 0201 03 4000"));
}

#[test]
fn c_layouts_take_parameters_that_add_no_padding() {
    #[derive(Overlay)]
    #[repr(C)]
    struct Table<const N: usize> {
        kind: u8,
        entries: [u32; N],
        last: u16,
    }
    #[derive(Overlay)]
    #[repr(C, packed)]
    struct Packed<T> {
        kind: u8,
        value: T,
    }
    assert_eq!((Table::<3>::SIZE, Table::<3>::ALIGN), (size_of::<Table<3>>(), align_of::<Table<3>>()));
    assert_eq!(Table::<3>::LAYOUT.offset_of("last"), Some(std::mem::offset_of!(Table<3>, last)));
    assert_eq!((size_of::<TableView<3>>(), align_of::<Aligned<TableView<3>>>()), (20, 4));
    assert_eq!(PackedView::<u32>::new().with_value(1).as_bytes()[1..], 1u32.to_ne_bytes());
}

#[test]
fn instances_convert() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Range<A> {
        start: A,
        end: A,
    }
    #[derive(Overlay)]
    #[overlay(endian = little, from = [Range<u16>, Range<u32>])]
    struct Widest {
        end: u64,
        start: u64,
    }
    let widest = WidestView::from(Range::<u16>::view(&[0, 1, 0, 2]).unwrap());
    assert_eq!((widest.start(), widest.end()), (1, 2));
}

#[test]
fn another_crates_descriptions_take_arguments_and_variants() {
    use layout_test_base::{Batch, FlagsBits, Order, OrderRef, Setting, SettingBits};

    #[derive(Overlay)]
    #[overlay(word = u16)]
    struct Command {
        kind: u8,
        #[overlay(tag = kind)]
        setting: Setting,
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Plan<T> {
        batch: Batch<Command, 1>,
        kind: u8,
        #[overlay(tag = kind)]
        order: Order<T>,
    }
    let bytes = hex("0100 0191 0200 01 0102 03");
    let plan = Plan::<u16>::view(&bytes).unwrap();
    assert_eq!(plan.batch().items().get(0).unwrap().setting(), SettingBits::Flags(FlagsBits::from_bits(0x91)));
    assert!(matches!(plan.order(), OrderRef::Move(step) if (step.by(), step.speed()) == (0x0102, 3)));
    assert_eq!(plan.batch().sum(), 2);
}
