//! Diagrams.

use std::net::Ipv4Addr;
use std::path::Path;

use layout_core::{Layout, Overlay};
use layout_tools::{DiagramOptions, Model, diagram_svg, diagram_text};

use crate::layouts::{Control, Device};
use crate::support::{assert_text, lock_of, model};

fn drawn(layout: &'static Layout) -> String {
    diagram_text(&model(&[layout]), layout.name, &DiagramOptions::default()).unwrap()
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Ipv4<'a> {
    #[overlay(bits = 4)]
    version: u8,
    #[overlay(bits = 4)]
    ihl: u8,
    tos: u8,
    total_length: u16,
    id: u16,
    #[overlay(bits = 1)]
    _r: bool,
    #[overlay(bits = 1)]
    df: bool,
    #[overlay(bits = 1)]
    mf: bool,
    #[overlay(bits = 13)]
    fragment_offset: u16,
    ttl: u8,
    protocol: u8,
    checksum: u16,
    source: Ipv4Addr,
    destination: Ipv4Addr,
    #[overlay(len = ihl * 4 - 20)]
    options: &'a [u8],
}

/// The fields start in the columns that RFC 791 gives them.
#[test]
fn a_big_endian_record_is_drawn_as_in_an_rfc() {
    assert_text(
        &drawn(Ipv4::LAYOUT),
        "
Ipv4: variable size, big-endian, highest bit first

    0                   1                   2                   3
    0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1
   +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
 0 |version|  ihl  |      tos      |         total_length          |
   +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
 4 |              id               |_|d|m|     fragment_offset     |
   |                               |r|f|f|                         |
   +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
 8 |      ttl      |   protocol    |           checksum            |
   +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
12 |                            source                             |
   +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
16 |                          destination                          |
   +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
20 ~                 options (len = ihl * 4 - 20)                  ~
   +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
",
    );
}

#[test]
fn union_members_and_aliases_are_parallel_rows() {
    let text = drawn(Device::LAYOUT);
    let rows: Vec<_> = text.lines().filter(|line| line.starts_with(" 0 |") || line.starts_with("or ")).collect();
    let expected = [
        " 0 |              raw              |             data              |",
        "or |s|b|mode |   |i|    divisor    |",
        "or                                                 |   data_high   |",
    ];
    assert_eq!(rows, expected, "\n{text}");
}

#[test]
fn a_word_has_its_highest_bit_on_the_left() {
    let text = drawn(Control::LAYOUT);
    assert!(
        text.contains(" 5 4 3 2 1 0 9 8 7 6 5 4 3 2 1 0\n") && text.contains("|    divisor    |i|///|mode |b|s|"),
        "{text}"
    );
}

#[test]
fn a_nested_record_of_the_other_order_is_mirrored_within_its_bytes() {
    #[derive(Overlay)]
    #[overlay(endian = little)]
    struct Inner {
        #[overlay(bits = 3)]
        a: u8,
        #[overlay(bits = 5)]
        b: u8,
    }
    #[derive(Overlay)]
    #[overlay(endian = big)]
    struct Outer {
        #[overlay(flatten)]
        inner: Inner,
        large: [u8; 1_000_003],
    }
    let text = drawn(Outer::LAYOUT);
    assert!(text.contains("0 |    b    |  a  |") && text.lines().count() < 12, "{text}");
}

#[test]
fn names_stay_text_in_svg() {
    let field = r#"{"name": "a<b&\"c\"", "type": "u32", "offset": 0, "bits": 32}"#;
    let lock = lock_of(&format!(r#"{{"name": "</title>", "kind": "record", "size": 4, "fields": [{field}]}}"#));
    let svg = diagram_svg(&Model::from_lock(&lock).unwrap(), "</title>", &DiagramOptions::default()).unwrap();
    assert!(
        svg.contains(">a&lt;b&amp;&quot;c&quot;</text>") && svg.contains("<title>&lt;/title&gt;: 4 bytes"),
        "{svg}"
    );
}

#[test]
fn the_pictures_in_the_docs_are_current() {
    for (file, layout, row_bits) in [("device.svg", Device::LAYOUT, Some(16)), ("ipv4.svg", Ipv4::LAYOUT, None)] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/images").join(file);
        let mut options = DiagramOptions::default();
        options.row_bits = row_bits;
        let svg = diagram_svg(&model(&[layout]), layout.name, &options).unwrap();
        if std::env::var_os("OVERLAY_UPDATE").is_some_and(|value| value == "1") {
            std::fs::write(&path, &svg).unwrap();
        }
        let committed = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(committed == svg, "docs/images/{file} is stale; run this test with OVERLAY_UPDATE=1");
    }
}
