//! Text, prefixes, `terminator`, `until` and `exact`.

use layout_core::codec::{Leb128, Quic};
use layout_core::{List, Overlay};

use crate::support::{assert_round_trip, hex, refusal, unencodable};

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Prefixed<'a> {
    #[overlay(len_prefix = u16)]
    name: &'a str,
    #[overlay(count_prefix = u8)]
    ports: List<'a, u16>,
    #[overlay(len_prefix = u24, endian = little)]
    small: List<'a, u16>,
    #[overlay(len_prefix = Leb128)]
    data: &'a [u8],
}

const EMPTY: Prefixed<'_> = Prefixed { name: "", ports: List::new(&[]), small: List::new(&[]), data: &[] };

#[test]
fn a_prefix_has_no_field() {
    let bytes = [hex("0003 61C3A9 01 0050 020000 0100 8101"), vec![7; 129]].concat();
    let all = Prefixed::view(&bytes).unwrap();
    assert_eq!((all.name(), all.ports().get(0), all.small().get(0), all.data().len()), ("aé", Some(80), Some(1), 129));
    assert_round_trip(
        Prefixed { name: "aé", ports: List::new(&[80]), small: List::new(&[1]), data: &[7; 129] },
        &bytes,
    );
    assert_round_trip(EMPTY, &[0; 7]);
    assert_eq!(refusal(Prefixed::view(&bytes[..1])), "Prefixed.name needs 2 bytes at offset 0, but 1 remains");
    assert_eq!(refusal(Prefixed::view(&bytes[..4])), "Prefixed.name needs 3 bytes at offset 2, but 2 remain");
    assert_eq!(
        unencodable(Prefixed { ports: List::new(&[0; 256]), ..EMPTY }),
        "Prefixed.ports needs a prefix of 256, which 8 bits cannot hold"
    );
    assert_eq!(
        unencodable(Prefixed { name: &"a".repeat(65_536), ..EMPTY }),
        "Prefixed.name needs a prefix of 65536, which 16 bits cannot hold"
    );
}

#[test]
fn text_is_checked_once_and_never_panics() {
    assert_eq!(
        refusal(Prefixed::view(&hex("0002 61C3 00 000000 00"))),
        "Prefixed.name is not UTF-8 from its byte 1 on"
    );
    let mut bytes = hex("0003 616263 00 000000 00");
    let mut all = Prefixed::view_mut(&mut bytes).unwrap();
    all.name_mut()[2] = 0xFF;
    assert_eq!(all.name(), "ab");
    assert_eq!(format!("{all:?}"), r#"Prefixed { name: "ab", ports: [], small: [], data: [] }"#);
}

#[test]
fn prefixes_nest_and_may_have_to_be_filled() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Outer<'a> {
        #[overlay(len_prefix = Quic, exact)]
        inner: Prefixed<'a>,
        #[overlay(len_prefix = u8)]
        loose: u16,
    }
    let bytes = [hex("4047 0000 00 000000 40"), vec![1; 64], hex("02 0102")].concat();
    assert_round_trip(Outer { inner: Prefixed { data: &[1; 64], ..EMPTY }, loose: 0x0102 }, &bytes);
    assert_eq!(Outer::view(&hex("07 00000000000000 03 0102EE")).unwrap().loose(), 0x0102);
    assert_eq!(
        refusal(Outer::view(&hex("08 00000000000000EE 02 0102"))),
        "Outer.inner must use all of its 8 bytes, but uses 7"
    );
}

const END: &[u8] = b"aab";

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Lines<'a> {
    #[overlay(terminator = "\r\n")]
    line: &'a str,
    #[overlay(terminator = END)]
    data: &'a [u8],
    #[overlay(terminator = 0, len = 4)]
    name: &'a str,
    #[overlay(terminator = 0xFFFF)]
    numbers: List<'a, u16>,
}

const BLANK: Lines<'_> = Lines { line: "", data: &[], name: "", numbers: List::new(&[]) };

#[test]
fn a_terminator_is_consumed_and_is_no_part_of_the_value() {
    let lines = Lines::view(b"a\rb\r\naaab-\0??\0\xFF\xFF\0\xFF\xFF!").unwrap();
    assert_eq!((lines.line(), lines.data(), lines.name(), lines.len()), ("a\rb", &b"a"[..], "-", 19));
    assert_eq!(Vec::from_iter(lines.numbers()), [0x00FF, 0xFF00]);
    assert_round_trip(Lines { line: "\r", name: "ab", ..BLANK }, b"\r\r\naabab\0\0\xFF\xFF");
    assert_round_trip(Lines { name: "full", numbers: List::new(&[1]), ..BLANK }, b"\r\naabfull\0\x01\xFF\xFF");

    let error = Lines::view(b"abc\r").unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.is_incomplete()),
        ("Lines.line does not end in the 4 bytes at offset 0", true)
    );
    assert!(Lines::view(b"\r\naabfull\0\x01").unwrap_err().is_incomplete());
}

#[test]
fn a_terminator_is_found_at_every_offset() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Text<'a> {
        #[overlay(terminator = 0x80)]
        data: &'a [u8],
    }
    for (len, filler) in (0..40).flat_map(|len| [0, 1, 0x7F, 0x81, 0xFF].map(|filler| (len, filler))) {
        let bytes = [vec![filler; len], vec![0x80; len % 3 + 1], vec![filler; len % 11]].concat();
        assert_eq!(Text::view(&bytes).unwrap().data().len(), len);
        assert!(Text::view(&bytes[..len]).is_err());
    }
}

#[test]
fn encode_refuses_data_that_would_be_read_back_shorter() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Echo<'a> {
        #[overlay(terminator = b"aa")]
        data: &'a [u8],
    }
    let early =
        |field: &str, at: usize| format!("{field} would be read back shorter: its terminator occurs at its byte {at}");
    assert_eq!(unencodable(Lines { line: "a\r\nb", ..BLANK }), early("Lines.line", 1));
    assert_eq!(unencodable(Echo { data: b"ba" }), early("Echo.data", 1));
    assert_eq!(
        unencodable(Lines { numbers: List::new(&[1, 0xFFFF]), ..BLANK }),
        "Lines.numbers would be read back shorter: it would end before its element 1"
    );
    assert_eq!(unencodable(Lines { name: "fuller", ..BLANK }), "Lines.name has room for 4 bytes, but its data has 7");
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Label<'a> {
    len: u8,
    #[overlay(len = len)]
    text: &'a str,
}

#[derive(Overlay, Clone, Debug, PartialEq)]
#[overlay(endian = big)]
struct Names<'a> {
    #[overlay(until = |label| label.len == 0)]
    first: List<'a, Label<'a>>,
    #[overlay(terminator = 0)]
    second: List<'a, Label<'a>>,
    last: u8,
    #[overlay(until = |byte| byte >= last, len_prefix = u8)]
    third: List<'a, u8>,
}

#[test]
fn until_keeps_the_last_element_and_a_terminator_does_not() {
    let (labels, none) = ([Label { len: 1, text: "a" }, Label { len: 0, text: "" }], List::new(&[]));
    let names =
        Names { first: List::new(&labels), second: List::new(&labels[..1]), last: 5, third: List::new(&[1, 5]) };
    assert_round_trip(names.clone(), b"\x01a\0\x01a\0\x05\x02\x01\x05");
    assert_round_trip(Names { third: List::new(&[1, 2]), ..names }, b"\x01a\0\x01a\0\x05\x02\x01\x02");
    let view = Names::view(b"\0\0\x05\x03\x01\x07\x02").unwrap();
    assert_eq!(
        (view.first().len(), view.second().len(), Vec::from_iter(view.third()), view.len()),
        (1, 0, vec![1, 7], 7)
    );

    assert_eq!(
        unencodable(Names { first: none, ..names }),
        "Names.first does not end with an element for which its `until` holds"
    );
    assert!(
        unencodable(Names { second: List::new(&labels), ..names })
            .starts_with("Names.second would be read back shorter")
    );
    assert!(
        unencodable(Names { third: List::new(&[5, 1]), ..names }).starts_with("Names.third would be read back shorter")
    );
    assert_eq!(refusal(Names::view(b"\x01a")), "Names.first does not end in the 2 bytes at offset 0");
}

#[test]
fn until_has_no_limit_of_depth() {
    let bytes = [b"\x01a".repeat(1000), vec![0; 4]].concat();
    assert_eq!(Names::view(&bytes).unwrap().first().len(), 1001);
}

#[test]
fn until_may_compare_bytes_and_call_a_method_that_both_forms_have() {
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct Chunk {
        kind: [u8; 2],
    }
    impl Chunk {
        fn is_odd(&self) -> bool {
            self.kind[1] & 1 == 1
        }
    }
    impl ChunkView {
        fn is_odd(&self) -> bool {
            self.kind()[1] & 1 == 1
        }
    }
    #[derive(Overlay, Clone, Debug, PartialEq)]
    #[overlay(endian = big)]
    struct File<'a> {
        #[overlay(until = |chunk| chunk.kind == b"ZZ" || chunk.is_odd(), rest, exact)]
        chunks: List<'a, Chunk>,
    }
    assert_round_trip(File { chunks: List::new(&[Chunk { kind: *b"ab" }, Chunk { kind: *b"ZZ" }]) }, b"abZZ");
    assert_eq!(refusal(File::view(b"abaaZZ")), "File.chunks must use all of its 6 bytes, but uses 4");
}

#[test]
fn a_bad_byte_is_found_wherever_it_lies_in_text() {
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Text<'a> {
        #[overlay(rest)]
        text: &'a str,
    }
    for (len, at) in (1..40).flat_map(|len| (0..len).map(move |at| (len, at))) {
        let mut bytes = vec![b'a'; len];
        let mut view = Text::view_mut(&mut bytes).unwrap();
        view.text_mut()[at] = 0x80;
        assert_eq!(view.text().len(), at);
        assert_eq!(refusal(Text::view(&bytes)), format!("Text.text is not UTF-8 from its byte {at} on"));
    }
}
