use arbitrary_int::{i4, i12, u1, u3, u4, u13, u24, u127};
use layout_core::registers::{Mock, Transfer};
use layout_core::{ErrorKind, Overlay};

#[derive(Overlay, Debug, PartialEq)]
#[overlay(endian = big, size = 8)]
struct Ipv4Start<'a> {
    #[overlay(magic = 4)]
    version: u4,
    #[overlay(default = u4::new(5))]
    ihl: u4,
    service: u8,
    total: u16,
    id: u16,
    flags: u3,
    #[overlay(assert_bit = 51)]
    fragment: u13,
    #[overlay(len = ihl - 5)]
    extra: &'a [u8],
}

#[test]
fn a_type_gives_its_width() {
    let mut bytes = [0x46, 0, 0, 20, 0, 1, 0x5F, 0xFE, 9];
    let mut packet = Ipv4Start::view_mut(&mut bytes).unwrap();
    assert_eq!((packet.ihl(), packet.flags(), packet.fragment()), (u4::new(6), u3::new(2), u13::new(0x1FFE)));
    assert_eq!(packet.extra(), [9]);
    packet.set_fragment(u13::new(0x0123));
    assert_eq!(bytes[6..8], [0x41, 0x23]);
    let (owned, mut copy) = (Ipv4Start::decode(&bytes).unwrap(), [0; 9]);
    assert_eq!((owned.encode(&mut copy), copy), (Ok(9), bytes));
    assert_eq!(Ipv4Start::view(&[0x65; 8]).unwrap_err().kind(), ErrorKind::Magic);
}

#[derive(Overlay, Debug, PartialEq)]
struct Level(u3);

#[derive(Overlay)]
#[overlay(word = u32)]
struct Sample {
    value: i12,
    nibbles: [i4; 2],
    level: Level,
    #[overlay(bits = 2)]
    narrowed: u4,
}

#[test]
fn signs_arrays_and_newtypes_work_in_const_code() {
    const SAMPLE: SampleBits = SampleBits::new()
        .with_value(i12::new(-2048))
        .with_nibbles([i4::new(-1), i4::new(7)])
        .with_level(Level(u3::new(5)));
    assert_eq!(SAMPLE.to_bits(), 0x0057_F800);
    assert_eq!(
        (SAMPLE.value().value(), SAMPLE.nibbles().get(0), SAMPLE.level()),
        (-2048, Some(i4::new(-1)), Level(u3::new(5)))
    );
    assert_eq!(format!("{SAMPLE:?}"), "Sample { value: -2048, nibbles: [-1, 7], level: 5, narrowed: 0 }");
    let error = SampleBits::new().try_set_narrowed(u4::new(4)).unwrap_err();
    assert_eq!(error.to_string(), "Sample.narrowed cannot hold 4: its width is 2");
}

#[test]
fn every_value_can_be_set() {
    for number in -2048..2048 {
        let sample = SampleBits::from_bits(u32::MAX).with_value(i12::new(number));
        assert_eq!((sample.to_bits(), sample.value().value()), (0xFFFF_F000 | number as u32, number));
    }
}

#[derive(Overlay)]
#[overlay(endian = little)]
struct Wide {
    first: u1,
    rest: u127,
    nibbles: [u4; 2],
    length: u24,
}

#[test]
fn widths_reach_127_bits() {
    let wide = WideView::new().with_rest(u127::new(u128::MAX >> 1)).with_nibbles([u4::new(1), u4::new(2)]);
    let bytes = wide.with_length(u24::new(0x01_0203)).to_bytes();
    assert_eq!((bytes[0], &bytes[15..]), (0xFE, &[0xFF, 0x21, 3, 2, 1][..]));
}

/// GCC on x86-64 gives `struct { uint8_t a:4; uint16_t b:13; uint8_t c:3; }` four bytes, and these values `01 00 ff bf`.
#[test]
fn under_an_abi_it_is_a_bitfield_of_its_integer() {
    #[derive(Overlay)]
    #[overlay(abi = sysv, endian = little)]
    struct Fields {
        a: u4,
        b: u13,
        c: u3,
    }
    let view = FieldsView::new().with_a(u4::new(1)).with_b(u13::new(0x1FFF)).with_c(u3::new(5));
    assert_eq!(view.to_bytes(), [0x01, 0x00, 0xFF, 0xBF]);
}

#[test]
fn a_register_of_24_bits() {
    #[derive(Overlay)]
    #[overlay(registers, addressing = index)]
    struct Converter {
        offset: u24,
    }
    let mock = Mock::new();
    ConverterRegs::on(&mock).offset_mut().write(u24::new(0xAB_CDEF)).unwrap();
    assert_eq!(mock.take(), [Transfer::write(0, 3, 0xAB_CDEF)]);
}
