//! What C programmers use unions for.

use layout_core::Overlay;

use crate::support::hex;

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u16)]
pub struct Control {
    pub bit1: bool,
    pub bit2: bool,
    #[overlay(bits = 3)]
    pub value: u8,
    #[overlay(bits = 2)]
    _reserved: u8,
    pub ctrl: bool,
    pub val2: u8,
}

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little)]
pub union ControlWord {
    pub raw: u16,
    #[overlay(flatten)]
    pub fields: Control,
}

#[derive(Overlay)]
#[overlay(endian = little, size = 4)]
pub struct Device {
    #[overlay(flatten)]
    pub control: ControlWord,
    #[overlay(assert_offset = 2)]
    pub data: u16,
    #[overlay(alias = data + 1)]
    pub data_high: u8,
}

#[test]
fn a1_control_word_in_an_anonymous_union() {
    let bytes = hex("95 A5 34 12");
    let device = Device::view(&bytes).unwrap();
    assert_eq!((device.bit1(), device.bit2(), device.value(), device.ctrl()), (true, false, 5, true));
    assert_eq!((device.val2(), device.raw(), device.data(), device.data_high()), (0xA5, 0xA595, 0x1234, 0x12));

    let mut bytes = hex("0A 5A FF FF");
    let device = Device::view_mut(&mut bytes).unwrap();
    device.set_bit1(true);
    device.set_bit2(false);
    device.set_value(5);
    device.set_ctrl(true);
    device.set_val2(0xA5);
    device.set_data(0x1234);
    assert_eq!(bytes, hex("95 A5 34 12"));

    const BUILT: DeviceView =
        DeviceView::new().with_bit1(true).with_value(5).with_ctrl(true).with_val2(0xA5).with_data(0x1234);
    assert_eq!(BUILT.as_bytes(), hex("95 A5 34 12"));
    assert_eq!(
        format!("{BUILT:?}"),
        "Device { raw: 42389, bit1: true, bit2: false, value: 5, ctrl: true, val2: 165, data: 4660, data_high: 18 }"
    );
}

#[test]
fn a2_one_alias_over_two_fields() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Pair {
        a: i16,
        b: i16,
        #[overlay(alias = a)]
        ab: u32,
    }
    let pair = PairView::from_bytes([0xEE; 4]).with_ab(0x0001_0017);
    assert_eq!((pair.a(), pair.b(), pair.to_bytes()), (23, 1, [0x17, 0, 1, 0]));
}

#[test]
fn a3_aliases_of_aliases_and_of_later_fields() {
    #[derive(Overlay)]
    #[overlay(endian = little, size = 16)]
    struct Value {
        #[overlay(alias = length + 2, assert_offset = 10)]
        rlength: u16,
        dtype: u16,
        copy: u8,
        spare: u8,
        value: i32,
        value2: i32,
        value3: i32,
        #[overlay(alias = dtype, assert_offset = 0)]
        dtypex: u32,
        #[overlay(alias = value, assert_offset = 4)]
        xvalue: f64,
        #[overlay(alias = value)]
        dvalue: i64,
        #[overlay(alias = value2)]
        length: i32,
        #[overlay(alias = value3 + 2, assert_offset = 14)]
        shortlower: i16,
    }
    let value = ValueView::from_bytes([0x11; 16]).with_xvalue(1.0).with_shortlower(-2);
    assert_eq!((value.value(), value.value2(), value.rlength()), (0, 0x3FF0_0000, 0x3FF0));
    assert_eq!(value.as_bytes(), hex("11111111 00000000 0000F03F 1111FEFF"));
}

macro_rules! vector {
    ($name:ident, $len:expr, $first:ident $(, $rest:ident)*) => {
        #[derive(Overlay)]
        #[overlay(endian = little, size = 4 * $len)]
        struct $name {
            $first: f32,
            $($rest: f32,)*
            #[overlay(alias = $first)]
            val: [f32; $len],
        }
    };
}
vector!(Vec2, 2, x, y);
vector!(Vec3, 1 + 2, x, y, z);
vector!(Vec4, 4, x, y, z, w);

#[test]
fn a5_vectors_made_by_a_macro() {
    const _: () = assert!(Vec3::LAYOUT.offset_of("val[1]").unwrap() == Vec3::LAYOUT.offset_of("y").unwrap());
    assert_eq!([Vec2::SIZE, Vec3::SIZE, Vec4::SIZE], [8, 12, 16]);
    let mut vector = Vec3View::new().with_y(2.5);
    assert_eq!(vector.val().get(1), Some(2.5));
    vector.val_mut().set(2, 1.0);
    assert_eq!(vector.as_bytes(), hex("00000000 00002040 0000803F"));
}

#[test]
fn a7_a_number_over_its_bytes_on_any_host() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    union Big {
        data: u32,
        w: [u8; 4],
    }
    #[derive(Overlay)]
    #[overlay(endian = little)]
    union Little {
        data: u32,
        w: [u8; 4],
    }
    assert_eq!(BigView::from_bytes([9; 4]).with_data(300).w(), &[0, 0, 0x01, 0x2C]);
    assert_eq!(LittleView::from_bytes([9; 4]).with_data(300).w(), &[0x2C, 0x01, 0, 0]);
    assert_eq!(BigView::new().with_w([0, 0, 0x01, 0x2C]).data(), 300);
}

#[test]
fn a13_usb_buffer_descriptor() {
    #[derive(Overlay, Clone, Copy)]
    #[overlay(endian = little)]
    struct Bytes {
        cnt: u8,
        stat: u8,
    }
    #[derive(Overlay, Clone, Copy)]
    #[overlay(endian = little)]
    struct Fields {
        #[overlay(bits = 10)]
        count: u16,
        #[overlay(bits = 6)]
        _reserved: u8,
        adr: u16,
    }
    #[derive(Overlay, Clone, Copy)]
    #[overlay(endian = little)]
    union Forms {
        #[overlay(flatten)]
        _bytes: Bytes,
        #[overlay(flatten)]
        _fields: Fields,
    }
    #[derive(Overlay)]
    #[overlay(endian = little, size = 4)]
    union Descriptor {
        #[overlay(flatten)]
        _forms: Forms,
        val: u32,
        v: [u16; 2],
    }
    let descriptor = DescriptorView::new().with_val(0x1234_8140);
    assert_eq!(
        (descriptor.cnt(), descriptor.stat(), descriptor.count(), descriptor.adr()),
        (0x40, 0x81, 0x140, 0x1234)
    );
    assert_eq!(descriptor.v().to_array(), [0x8140, 0x1234]);
    assert_eq!(descriptor.with_count(0x3FF).as_bytes(), hex("FF 83 34 12"));
}

#[test]
fn a15_an_instruction_over_two_words() {
    #[derive(Overlay, Clone, Copy, Debug, PartialEq)]
    #[repr(u16)]
    enum Opcode {
        Load,
        Add,
    }
    #[derive(Overlay, Clone, Copy, Debug, PartialEq)]
    #[repr(u16)]
    enum Destination {
        Accumulator,
        Memory,
    }
    #[derive(Overlay, Clone, Copy)]
    #[overlay(word = u64, bit_order = msb0)]
    struct Fields {
        opcode: Opcode,
        dest: Destination,
        a: u16,
        b: u16,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    union Instruction {
        #[overlay(flatten)]
        fields: Fields,
        dword: [u32; 2],
    }
    let word = FieldsBits::from_bits(0x0001_0001_0007_0008);
    assert_eq!((word.opcode(), word.dest(), word.a(), word.b()), (Ok(Opcode::Add), Ok(Destination::Memory), 7, 8));
    let instruction = InstructionView::new().with_fields(word);
    assert_eq!(instruction.as_bytes(), hex("0001 0001 0007 0008"));
    assert_eq!((instruction.opcode(), instruction.b()), (Ok(Opcode::Add), 8));
    assert_eq!(
        format!("{instruction:?}"),
        "Instruction { opcode: Add, dest: Memory, a: 7, b: 8, dword: [65537, 458760] }"
    );
}

#[test]
fn a18_a_floats_bits() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    union Float {
        bits: u32,
        value: f32,
    }
    assert_eq!(FloatView::new().with_bits(0x3DFC_B924).value(), 0.1234);
    let signalling = FloatView::new().with_bits(0x7FA0_1234).value();
    assert_eq!(FloatView::new().with_value(signalling).as_bytes(), hex("7F A0 12 34"));
}

#[test]
fn an_alias_may_be_placed_or_lie_inside_a_nested_record() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Outer {
        first: u8,
        device: Device,
        #[overlay(alias = device.data)]
        swapped: u16,
        #[overlay(alias, at = 1)]
        second: u8,
        #[overlay(alias, bits = 4..12)]
        straddling: u8,
    }
    let outer = OuterView::from_bytes([0xAB, 0xCD, 0, 0x34, 0x12]);
    assert_eq!(
        (outer.device().data(), outer.swapped(), outer.second(), outer.straddling()),
        (0x1234, 0x3412, 0xCD, 0xBC)
    );
}

#[test]
fn only_a_layout_without_overlap_has_an_owned_form() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Holder {
        devices: [Device; 2],
    }
    trait HasOwnedForm {}
    impl<T: for<'a> layout_core::Owned<'a>> HasOwnedForm for T {}
    static_assertions::assert_not_impl_any!(Device: HasOwnedForm);
    static_assertions::assert_not_impl_any!(ControlWord: HasOwnedForm);
    static_assertions::assert_not_impl_any!(Holder: HasOwnedForm);
    static_assertions::assert_impl_all!(Control: HasOwnedForm);
}
