//! Views and words through real serde formats.

use layout_core::{FixedStr, Overlay};
use serde::{Deserialize, Serialize};

#[derive(Overlay)]
#[overlay(bits = 8)]
enum Unit {
    Volt,
    NaN,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Reading {
    name: FixedStr<4>,
    unit: Unit,
    valid: bool,
    offset: i8,
    single: f32,
    double: f64,
}

#[derive(Overlay)]
#[overlay(word = u16)]
struct Short {
    low: u8,
}

#[derive(Overlay)]
#[overlay(word = u128)]
struct Long {
    #[overlay(bits = 120..128)]
    high: u8,
}

fn reading() -> ReadingView {
    let named = ReadingView::new().with_name(FixedStr::new("007")).with_unit(Unit::NaN);
    named.with_valid(true).with_offset(-3).with_single(0.1).with_double(-2.5e-300)
}

#[test]
fn inside_an_enum_that_serde_buffers() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(tag = "kind")]
    enum Message {
        Fields { view: ReadingView, short: ShortBits, long: LongBits, text: FixedStr<2> },
        Newtype(ReadingView),
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(untagged)]
    enum Untagged {
        Word(ShortBits),
        View(ReadingView),
    }
    let (short, long) = (ShortBits::from_bits(7), LongBits::new().with_high(9));
    let fields = Message::Fields { view: reading(), short, long, text: FixedStr::new("a") };
    let all = (fields, Message::Newtype(reading()), Untagged::Word(short), Untagged::View(reading()));
    assert_eq!(all, rmp_serde::from_slice(&rmp_serde::to_vec_named(&all).unwrap()).unwrap());
    assert_eq!(all, serde_json::from_str(&serde_json::to_string(&all).unwrap()).unwrap());
}

#[test]
fn larger_than_the_buffer_of_a_format() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Page {
        bytes: [u8; 5000],
    }
    let both = (PageView::from_bytes([7; 5000]), FixedStr::from_bytes([b'a'; 5000]));
    let mut cbor = Vec::new();
    ciborium::into_writer(&both, &mut cbor).unwrap();
    // RFC 8949: an array of two, then a byte string with a length of two bytes.
    assert_eq!(cbor[..5], [0x82, 0x59, 0x13, 0x88, 7]);
    assert_eq!(both, ciborium::from_reader(&cbor[..]).unwrap());
}

#[test]
fn as_a_row_of_csv() {
    const ROW: &str = "007,NaN,true,-3,0.1,-2.5e-300\n";
    for (has_headers, headers) in [(true, "name,unit,valid,offset,single,double\n"), (false, "")] {
        let mut writer = csv::WriterBuilder::new().has_headers(has_headers).from_writer(Vec::new());
        writer.serialize(reading()).unwrap();
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        assert_eq!(text, format!("{headers}{ROW}"));
        let mut reader = csv::ReaderBuilder::new().has_headers(has_headers).from_reader(text.as_bytes());
        assert_eq!(reader.deserialize().collect::<Result<Vec<ReadingView>, _>>().unwrap(), [reading()]);
    }
}

/// It runs both with and without the feature `arbitrary_precision`.
#[test]
fn floats_in_json() {
    let json = r#"{"name":"007","unit":"NaN","valid":true,"offset":-3,"single":0.1,"double":-2.5e-300}"#;
    assert_eq!(serde_json::to_string(&reading()).unwrap(), json);
    assert_eq!(serde_json::from_str::<ReadingView>(json).unwrap(), reading());
    assert!(serde_json::from_str::<ReadingView>(r#"{"single":1e39}"#).is_err());
    assert!(serde_json::from_str::<ReadingView>(r#"{"offset":1.5}"#).is_err());
}
