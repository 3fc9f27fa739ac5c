//! Users store what is written here, so the expected forms never change.

use arbitrary::{Arbitrary, Unstructured};
use layout_core::{BigEndian, FixedStr, List, Ordered, Overlay};
use layout_test_ecosystem::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{from_str, json, to_string, to_value};
use serde_test::{Compact, Configure, Token, assert_de_tokens_error, assert_ser_tokens, assert_tokens};

fn error<T: DeserializeOwned>(text: &str) -> String {
    let message = from_str::<T>(text).map(drop).unwrap_err().to_string();
    message.split(" at line ").next().unwrap().to_owned()
}

#[test]
fn a_word_is_a_map_of_its_fields() {
    let (line, text) =
        (LineBits::from_bits(0x5F_FE35), r#"{"enable":true,"parity":"Even","divisor":3,"trim":-2,"version":5}"#);
    assert_eq!(to_string(&line).unwrap(), text);
    assert_eq!(from_str::<LineBits>(text).unwrap().to_bits(), 0x5F_FE35);
    assert_eq!(to_value(LineBits::from_bits(0b010)).unwrap()["parity"], 1);
}

#[test]
fn a_field_that_is_left_out_has_its_default() {
    assert_eq!(from_str::<LineBits>(r#"{"trim": "0x7ff"}"#).unwrap().to_bits(), 0x57_FF10);
    assert_eq!(from_str::<CommandView>(r#"{"body": {"Echo": {}}, "kind": 2}"#).unwrap().to_bytes(), [0xEC, 1, 2]);
}

#[test]
fn every_kind_of_field_has_its_form() {
    let value = json!({
        "line": {"enable": false, "parity": "Odd", "divisor": 1, "trim": 0, "version": 5},
        "whole": 0x0102, "bytes": [2, 1], "flag": 2,
        "command": {"body": {"Unknown": [8, 9]}, "kind": 77},
        "name": "abc", "v4": "192.0.2.1", "v6": "2001:db8::1", "port": 443,
        "single": "0x7fc00001", "double": 1.5, "wide": "-18446744073709551616",
        "grid": [[1, -1], [2, -2]], "permissions": 6, "count": 3, "swapped": 0x12, "single_bits": 0x7FC0_0001,
    });
    let bytes = [
        &[0x16, 0, 0x50, 2, 1, 8, 9, 77][..],
        b"abc\0\xC0\0\x02\x01\x20\x01\x0D\xB8\0\0\0\0\0\0\0\0\0\0\0\x01\x01\xBB",
        &[1, 0, 0xC0, 0x7F, 0, 0, 0, 0, 0, 0, 0xF8, 0x3F],
        &[[0; 8], [0xFF; 8]].concat(),
        &[1, 0xFF, 2, 0xFE, 6, 0, 3],
    ];
    let mut bytes = bytes.concat();
    bytes.extend([0x21, 0]);
    assert_eq!(to_value(Everything::view(&bytes).unwrap()).unwrap(), value);
    assert_eq!(serde_json::from_value::<EverythingView>(value).unwrap().as_bytes(), bytes);
}

#[test]
fn text_loses_nothing_that_equality_sees() {
    let (mut random, mut count) = (fastrand::Rng::with_seed(3), 0);
    for round in 0..2000 {
        // Small and extreme bytes select variants, end strings and make floats that are no numbers.
        let byte = |_| if round % 2 == 0 { random.u8(..) } else { [0, 1, 3, 0x7F, 0xFF][random.usize(..5)] };
        let bytes: [u8; Everything::SIZE] = core::array::from_fn(byte);
        let Ok(view) = EverythingView::arbitrary(&mut Unstructured::new(&bytes)) else { continue };
        assert_eq!(from_str::<EverythingView>(&to_string(&view).unwrap()).unwrap(), view);
        count += 1;
    }
    assert!(count > 1400);
}

#[test]
fn a_binary_format_gets_the_bytes_or_the_integer() {
    assert_tokens(&LineBits::from_bits(0x50_0008).compact(), &[Token::U32(0x50_0008)]);
    assert_tokens(&CommandView::from_bytes([9, 9, 0]).compact(), &[Token::Bytes(&[9, 9, 0])]);
    assert_tokens(&FixedStr::<3>::new("a").compact(), &[Token::Bytes(b"a\0\0")]);
    let message = Ordered::<Message, BigEndian>::view(&[0, 0, 0, 7, 7, 9]).unwrap();
    assert_ser_tokens(&message.compact(), &[Token::Bytes(&[0, 0, 0, 7, 7])]);

    assert_de_tokens_error::<Compact<LineBits>>(&[Token::U32(1 << 24)], "`Line` cannot hold 16777216: its width is 24");
    assert_de_tokens_error::<Compact<LineBits>>(&[Token::U32(0)], "Line.version is 0x0, expected 0x5");
    assert_de_tokens_error::<Compact<CommandView>>(
        &[Token::Bytes(&[0; 4])],
        "invalid length 4, expected 3 bytes for `Command`",
    );
}

#[test]
fn a_variable_record_and_its_parts_are_written() {
    let message = Ordered::<Message, BigEndian>::view(b"\x03\x02\0\x01\0\x02\x09me\0\x01\0").unwrap();
    let text = r#"{"kind":3,"n":2,"values":[1,2],"stamp":9,"sender":"me","body":{"Code":256}}"#;
    assert_eq!(to_string(&message).unwrap(), text);
    assert_eq!(to_string(&(message.values(), message.body())).unwrap(), r#"[[1,2],{"Code":256}]"#);
    let message = Ordered::<Message, BigEndian>::view(b"\0\0\xFF\0\0\0").unwrap();
    assert_eq!(
        to_string(&message).unwrap(),
        r#"{"kind":0,"n":0,"values":[],"stamp":null,"sender":[255],"body":"Empty"}"#
    );
}

#[test]
fn an_instance_has_the_form_of_the_record_written_out() {
    let (view, text) = (Several::<u16, 2>::view(&[0, 1, 0, 2, 1, 0]).unwrap(), r#"{"items":[1,2],"last":256}"#);
    assert_eq!(to_string(view).unwrap(), text);
    assert_eq!(from_str::<SeveralView<u16, 2>>(text).unwrap(), *view);
    assert_tokens(&(*view).compact(), &[Token::Bytes(&[0, 1, 0, 2, 1, 0])]);
    assert_eq!(from_str::<SeveralView<Echo, 1>>("{}").unwrap().as_bytes(), [0xEC, 1, 0xEC, 1]);
    assert_eq!(error::<SeveralView<u8, 3>>(text), "invalid length 2, expected 3 elements for `items`");
}

#[test]
fn a_tagged_word_has_the_form_of_a_tagged_union() {
    for (bits, text) in [
        (0x00, r#"{"opcode":0,"operands":"Halt"}"#),
        (0x95, r#"{"opcode":1,"operands":{"Jump":{"mark":1,"address":9}}}"#),
        (0x97, r#"{"opcode":3,"operands":{"Unknown":37}}"#),
    ] {
        assert_eq!(to_string(&InstructionBits::from_bits(bits)).unwrap(), text);
        assert_eq!(from_str::<InstructionBits>(text).unwrap().to_bits(), bits);
    }
    assert_eq!(
        error::<InstructionBits>(r#"{"opcode": 1, "operands": "Halt"}"#),
        "`operands` is `Halt`, which `opcode` does not select"
    );
}

#[test]
fn the_librarys_field_types_go_into_a_users_own_derive() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Settings {
        name: FixedStr<4>,
        line: LineBits,
    }
    let settings: Settings = from_str(r#"{"name": "eth0", "line": {}}"#).unwrap();
    assert_eq!(settings, Settings { name: FixedStr::new("eth0"), line: LineBits::new() });
    assert_eq!(to_string(&List::new(&[1_u16, 2])).unwrap(), "[1,2]");
}

#[test]
fn bad_text_names_its_field() {
    for (text, message) in [
        (r#"{"divisor": 16}"#, "`divisor` cannot hold 16: its width is 4"),
        (r#"{"divisor": -1}"#, "`divisor` cannot hold -1: its width is 4"),
        (r#"{"divisor": 1.5}"#, "`divisor` cannot hold 1.5"),
        (r#"{"trim": 2048}"#, "`trim` cannot hold 2048: its width is 12, with the sign"),
        (
            r#"{"parity": "Mark"}"#,
            r#"invalid value: string "Mark", expected a variant's name or a number for `parity`"#,
        ),
        (r#"{"speed": 1}"#, r#"`Line` has no field "speed""#),
        (r#"{"version": 4}"#, "Line.version is 0x4, expected 0x5"),
        ("7", "invalid type: integer `7`, expected a map of the fields of `Line`"),
    ] {
        assert_eq!(error::<LineBits>(text), message);
    }
    for (text, message) in [
        (r#"{"whole": 1, "flag": false}"#, "`flag` disagrees with an earlier value for the same bits; give only one"),
        (r#"{"bytes": [1]}"#, "invalid length 1, expected 2 elements for `bytes`"),
        (r#"{"bytes": [1, 2, 3]}"#, "`bytes` has 2 elements, but more are given"),
        (r#"{"name": "abcde"}"#, r#"invalid value: string "abcde", expected text of at most 4 bytes for `name`"#),
        (r#"{"v4": 7}"#, "`v4` is an address; write it as a string"),
        (r#"{"single": 1e300}"#, "`single` cannot hold 1e300"),
        (r#"{"command": {"body": {"Code": 1}, "kind": 0}}"#, "`body` is `Code`, which `kind` does not select"),
        (r#"{"command": {"body": "Empty", "body": "Empty"}}"#, "duplicate field `body`"),
        (r#"{"command": {"kind": 200}}"#, "Command.kind is 200, which breaks the rule `kind < 200`"),
    ] {
        assert_eq!(error::<EverythingView>(text), message);
    }
}
