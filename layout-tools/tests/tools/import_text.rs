//! An input's text in imported source: its encoding, and that it stays text.

use layout_tools::import::{Import, Svd};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::support::{Folder, data};

fn svd(description: &str) -> String {
    let description = description.replace('&', "&amp;").replace('<', "&lt;");
    let peripheral = format!("<name>P</name><description>{description}</description><baseAddress>0</baseAddress>");
    format!("<device><name>D</name><peripherals><peripheral>{peripheral}</peripheral></peripherals></device>")
}

/// The module's docs as a reader sees them. Anything but text in one paragraph is a failure.
#[track_caller]
fn shown(import: &Import) -> String {
    let markdown = import.source.lines().filter_map(|line| line.strip_prefix("/// ")).collect::<Vec<_>>().join("\n");
    let options =
        Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    // As in rustdoc, a name in brackets is a link though nothing defines it.
    let events = Parser::new_with_broken_link_callback(&markdown, options, Some(|_| Some(("".into(), "".into()))));
    let pieces = events.map(|event| match event {
        Event::Text(text) | Event::Code(text) => text.to_string(),
        Event::SoftBreak => " ".to_owned(),
        Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) => String::new(),
        markup => panic!("{markup:?} in:\n{markdown}"),
    });
    pieces.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn descriptions_stay_text_wherever_a_line_breaks() {
    for text in [
        "DATA[7:0] [Vec] [a](b) ![c](d) [^1] [x]: y",
        "<b>bold</b> <script> <https://example.com> a<b &amp; &#65; R&D",
        "```\npanic!()\n```",
        "~~~\ncode\n~~~ ~~gone~~",
        "text\n\n    indented();",
        "*a* **b** _c_ __d__ e_f `g` \\t \\",
        "# heading",
        "> quote",
        "- item",
        "+ item",
        "1. item",
        "23) item",
        "===",
        "---",
        "a | b\n--|--",
        "see http://example.com/a_b_[c]` now */ \"",
    ] {
        for lead in [0, 90, 94, 96] {
            let text = format!("{} {text}", "x".repeat(lead));
            let import = Svd::new().parse(svd(&text).as_bytes()).unwrap();
            assert_eq!(shown(&import), text.split_whitespace().collect::<Vec<_>>().join(" "));
        }
    }
}

#[test]
fn characters_that_the_compiler_refuses_in_a_comment_become_spaces() {
    let import = Svd::new().parse(svd("a\u{202E}b\rc\u{1}d").as_bytes()).unwrap();
    assert_eq!(shown(&import), "a b c d");
    assert_eq!(
        import.warnings[0].to_string(),
        "the file: has control characters, which XML forbids; they are read as spaces"
    );
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = format!("<?xml version=\"1.0\"?>\n{}", svd("5 µs at 25 °C"));
    let marked = format!("\u{FEFF}{text}");
    let latin = |text: &str| text.chars().map(|c| u8::try_from(c).unwrap()).collect::<Vec<_>>();
    for (bytes, warnings) in [
        (marked.clone().into_bytes(), 0),
        (marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), 0),
        (marked.encode_utf16().flat_map(u16::to_be_bytes).collect(), 0),
        (format!("\r\n{text}").into_bytes(), 0),
        (latin(&text.replace("?>", " encoding=\"ISO-8859-1\"?>")), 0),
        (latin(&text), 1),
    ] {
        let import = Svd::new().parse(&bytes).unwrap();
        assert_eq!((shown(&import).as_str(), import.warnings.len()), ("5 µs at 25 °C", warnings));
    }
    assert_eq!(shown(&Svd::new().parse(&latin(&svd("\u{93}a\u{94} \u{96} b\u{99}"))).unwrap()), "“a” – b™");
}

#[test]
fn a_name_cannot_add_a_line_to_the_source_or_to_a_warning() {
    let text = svd("").replace(">D<", ">D\nfn evil() {}<").replace(">P<", ">1\ncargo::error=evil<");
    let import = Svd::new().parse(text.as_bytes()).unwrap();
    assert!(
        import.source.lines().all(|line| !line.starts_with("fn") && !line.starts_with("cargo")),
        "{}",
        import.source
    );
    assert_eq!(import.warnings[0].part, "1 cargo::error=evil");
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_has_nothing_to_change() {
    let folder = Folder::new();
    let device = std::fs::read_to_string(data("device.svd")).unwrap();
    folder.write("messy.rs", include_str!("../data/messy.rs"));
    for length in [0, 20, 30, 36, 42, 60] {
        let long = device.replace("CTRL", &format!("CTRL{}", "X".repeat(length)));
        folder.write("device.rs", Svd::new().parse(long.as_bytes()).unwrap().source);
        folder.tool("rustfmt --check --edition 2021 device.rs messy.rs");
        folder.tool("rustfmt --check --edition 2024 device.rs messy.rs");
    }
}

#[test]
fn a_declared_encoding_is_followed() {
    // The bytes are those that iconv gives.
    for (label, bytes, text, warnings) in [
        ("GBK", &b"\xCA\xB1\xD6\xD3"[..], "时钟", 0),
        ("gb2312", b"\xCA\xB1\xD6\xD3", "时钟", 0),
        ("Shift_JIS", b"\x95\x5C\x8E\xA6", "表示", 0),
        ("ISO-8859-15", b"\xA4", "€", 0),
        ("GBK", "时".as_bytes(), "时", 1),
        ("GBK", b"a\xFF", "a\u{FFFD}", 1),
        ("unheard-of", "µ".as_bytes(), "µ", 1),
    ] {
        let file = format!("<?xml version='1.0' encoding='{label}'?>{}", svd("@"));
        let (before, after) = file.split_once('@').unwrap();
        let import = Svd::new().parse(&[before.as_bytes(), bytes, after.as_bytes()].concat()).unwrap();
        assert_eq!((shown(&import).as_str(), import.warnings.len()), (text, warnings), "{label}");
    }
}

#[test]
fn a_backslash_and_n_break_the_line() {
    let import = Svd::new().parse(svd(r"Mode:\n0: off \n\n# on\n").as_bytes()).unwrap();
    assert!(import.source.contains("/// Mode:\n///\n/// 0: off\n///\n/// \\# on\n#[allow"), "{}", import.source);
}
