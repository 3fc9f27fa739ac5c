//! `codec`, and the encodings of `layout_core::codec`.

use layout_core::codec::{Codec, CodecError, Decimal, Hex, Leb128, Octal, Quic, Vlq, ZigZag};
use layout_core::{CodedField, ErrorKind, List, Overlay, View};

use crate::support::{assert_round_trip, hash_of, hex, refusal, unencodable};

#[track_caller]
fn both<C: Codec<T>, T: Copy + PartialEq + std::fmt::Debug>(value: T, text: &str) {
    let (bytes, mut buffer) = (hex(text), [0; 32]);
    assert_eq!(C::encode(value, &mut buffer).map(|len| &buffer[..len]), Ok(&bytes[..]));
    assert_eq!(C::decode(&[&bytes[..], &[0xFF]].concat()), Ok((value, bytes.len())));
    assert_eq!(C::decode(&bytes[..bytes.len() - 1]), Err(CodecError::Incomplete));
    assert!(C::encode(value, &mut buffer[..bytes.len() - 1]).is_err());
}

#[test]
fn the_specifications_examples() {
    // DWARF 5, section 7.6.
    for (value, text) in [(2, "02"), (127, "7F"), (128, "8001"), (130, "8201"), (12857, "B964")] {
        both::<Leb128, u32>(value, text);
    }
    for (value, text) in [(-2, "7E"), (127, "FF00"), (-127, "817F"), (128, "8001"), (-128, "807F"), (-129, "FF7E")] {
        both::<Leb128, i16>(value, text);
    }
    // Protocol Buffers' encoding guide.
    for (value, text) in [(0, "00"), (-1, "01"), (1, "02"), (i32::MAX, "FEFFFFFF0F"), (i32::MIN, "FFFFFFFF0F")] {
        both::<ZigZag, i32>(value, text);
    }
    // Standard MIDI Files 1.0.
    for (value, text) in
        [(0x7F, "7F"), (0x80, "8100"), (0x3FFF, "FF7F"), (0x20_0000, "81808000"), (0xFFF_FFFF, "FFFFFF7F")]
    {
        both::<Vlq, u32>(value, text);
    }
    // RFC 9000, appendix A.1.
    for (value, text) in
        [(151_288_809_941_952_652, "C2197C5EFF14E88C"), (494_878_333, "9D7F3E7D"), (15293, "7BBD"), (37, "25")]
    {
        both::<Quic, u64>(value, text);
    }
    assert_eq!(Quic::decode(&hex("4025")), Ok((37_u8, 2)));
}

#[test]
fn padding_ends_at_the_most_bytes_that_the_type_needs() {
    assert_eq!(Leb128::decode(&hex("8380808000")), Ok((3_u32, 5)));
    assert_eq!(Leb128::decode(&hex("FFFFFFFF7F")), Ok((-1_i32, 5)));
    assert_eq!(Vlq::decode(&hex("808003")), Ok((3_u16, 3)));
    for text in ["838080808000", "FFFFFFFF1F"] {
        assert_eq!(<Leb128 as Codec<u32>>::decode(&hex(text)), Err(CodecError::OutOfRange));
    }
    assert_eq!(<Leb128 as Codec<i32>>::decode(&hex("FFFFFFFF4F")), Err(CodecError::OutOfRange));
    assert_eq!(<Vlq as Codec<u16>>::decode(&hex("848000")), Err(CodecError::OutOfRange));
    assert_eq!(<Quic as Codec<u8>>::decode(&hex("4100")), Err(CodecError::OutOfRange));
    assert!(Quic::encode(1_u64 << 62, &mut [0; 16]).is_err());
    both::<Leb128, u128>(u128::MAX, &("FF".repeat(18) + "03"));
    both::<Leb128, i64>(i64::MIN, &("80".repeat(9) + "7F"));
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = little)]
struct Entry<'a> {
    #[overlay(codec = Leb128, require = len < 1000)]
    len: u32,
    #[overlay(len = len)]
    data: &'a [u8],
    #[overlay(when = len > 1, codec = ZigZag)]
    delta: Option<i16>,
    #[overlay(count_prefix = Leb128, codec = Vlq)]
    times: List<'a, u32>,
    last: u8,
}

#[test]
fn getters_and_expressions_see_the_value() {
    let bytes = hex("02 AABB 03 02 8100 7F 09");
    let entry = Entry::view(&bytes).unwrap();
    assert_eq!((entry.len(), entry.data(), entry.delta(), entry.last()), (2, &[0xAA, 0xBB][..], Some(-2), 9));
    assert_eq!((entry.times().len(), entry.times().get(0), entry.times().get(2)), (2, Some(0x80), None));
    assert_eq!(format!("{entry:?}"), "Entry { len: 2, data: [170, 187], delta: Some(-2), times: [128, 127], last: 9 }");
    assert_round_trip(
        Entry { len: 2, data: &[0xAA, 0xBB], delta: Some(-2), times: List::new(&[0x80, 0x7F]), last: 9 },
        &bytes,
    );

    let padded = hex("8200 AABB 8300 02 808100 7F 09");
    assert_eq!((entry, hash_of(entry)), (Entry::view(&padded).unwrap(), hash_of(Entry::view(&padded).unwrap())));
}

#[test]
fn a_bad_number_names_its_field() {
    let cut = Entry::view(&[0x80, 0x80]).unwrap_err();
    assert_eq!(cut.to_string(), "Entry.len has a number that does not end in the 2 bytes at offset 0");
    let endless = Entry::view(&[0x80; 64]).unwrap_err();
    assert_eq!(endless.to_string(), "Entry.len holds a number that is too large for its type");
    assert_eq!((cut.is_incomplete(), endless.is_incomplete()), (true, false));
    assert_eq!(refusal(Entry::view(&hex("E807"))), "Entry.len breaks the rule `len < 1000`");
    assert_eq!(
        refusal(Entry::view(&hex("00 FFFFFFFFFFFFFFFFFF01 00"))),
        "Entry.times needs 18446744073709551615 elements at offset 11, but only 1 byte remains"
    );
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = little, size = 16)]
struct Stat {
    #[overlay(codec = Octal, len = 8)]
    mode: u32,
    #[overlay(codec = Decimal, len = 2 + 2, require = size != 13)]
    size: u16,
    #[overlay(codec = Hex, len = 4)]
    sum: u8,
}

#[test]
fn digits_of_a_constant_length_are_of_fixed_size() {
    let mut stat = *Stat::view(b"  644 \0\0  12 fF ").unwrap();
    assert_eq!((stat.mode(), stat.size(), stat.sum()), (0o644, 12, 255));
    assert_eq!(format!("{stat:?}"), "Stat { mode: 420, size: 12, sum: 255 }");
    assert_eq!(
        refusal(stat.try_set_size(10_000)),
        "Stat.size cannot hold this value: its codec has no form for it in 4 bytes"
    );
    stat.set_mode(0o7777_7777);
    assert_eq!(stat.with_sum(0xAB).as_bytes(), b"77777777  1200AB");
    assert_eq!(StatView::new().to_fields(), Ok(Stat { mode: 0, size: 0, sum: 0 }));
    assert_round_trip(Stat { mode: 0o755, size: 7, sum: 10 }, b"0000755\x000007000A");

    let error = Stat::view(b"0000755\x000 07000A").unwrap_err();
    assert_eq!((error.kind(), error.field(), error.position()), (ErrorKind::Malformed, Some("size"), Some(8)));
    assert_eq!(refusal(Stat::view(b"0000755\x0000070100")), "Stat.sum holds a number that is too large for its type");
    assert_eq!(refusal(Stat::view(b"0000755\x0000130000")), "Stat.size breaks the rule `size != 13`");
}

#[test]
fn digits_may_end_at_a_terminator_or_a_length() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Chunk<'a> {
        #[overlay(flatten)]
        stat: Stat,
        #[overlay(codec = Hex, terminator = b"\r\n")]
        len: u32,
        #[overlay(len = len)]
        data: &'a str,
        #[overlay(codec = Decimal, len = stat.size)]
        number: u64,
    }
    let (stat, bytes) = (Stat { mode: 0, size: 3, sum: 0 }, b"0000000\x0000030000B\r\nhello world042");
    assert_eq!((Chunk::view(bytes).unwrap().size(), Chunk::view(bytes).unwrap().number()), (3, 42));
    assert_round_trip(Chunk { stat: stat.clone(), len: 11, data: "hello world", number: 42 }, bytes);
    assert!(
        unencodable(Chunk { stat, len: 0, data: "", number: 1000 }).starts_with("Chunk.number cannot hold this value")
    );
}

/// Says that it has used as many bytes as the first one holds.
struct Liar;

impl Codec<u8> for Liar {
    fn decode(bytes: &[u8]) -> Result<(u8, usize), CodecError> {
        bytes.first().map(|first| (*first, usize::from(*first))).ok_or(CodecError::Incomplete)
    }

    fn encode(value: u8, _: &mut [u8]) -> Result<usize, CodecError> {
        Ok(value.into())
    }
}

#[test]
fn a_codec_that_lies_is_an_error() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Lies<'a> {
        #[overlay(codec = Liar)]
        one: u8,
        #[overlay(codec = Liar, rest)]
        more: List<'a, u8>,
    }
    assert_eq!(refusal(Lies::view(&[9, 0])), "Lies.one has a codec that wrongly claims 9 bytes of 2");
    assert_eq!(refusal(Lies::view(&[1, 0])), "Lies.more repeats something that has no size");
    assert_eq!(
        unencodable(Lies { one: 200, more: List::new(&[]) }),
        "Lies.one has a codec that wrongly claims 200 bytes of 64"
    );
}

#[test]
fn the_number_and_the_codec_may_be_parameters() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Varint<T> {
        #[overlay(codec = Leb128)]
        value: T,
    }
    fn read<T: CodedField>(bytes: &[u8]) -> Option<usize>
    where
        Leb128: Codec<T>,
    {
        Some(Varint::<T>::view(bytes).ok()?.len())
    }
    assert_eq!((read::<u8>(&[0x80, 2]), read::<u16>(&[0x80, 2])), (None, Some(2)));
    assert_round_trip(Varint { value: -129_i64 }, &[0xFF, 0x7E]);
}
