//! The rarer field types, through a lock file and each report.

use arbitrary_int::{i4, u4, u24};
use layout_core::{BigEndian, List, Overlay, U16};
use layout_tools::{DiagramOptions, Dump, DumpOptions, Model, Style, diagram_text, export_c, show};

use crate::layouts::Control;
use crate::support::{assert_same, hex, model};

#[derive(Overlay, Clone, Copy)]
struct Port(u16);

#[derive(Overlay, Clone, Copy)]
struct Mac([u8; 6]);

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u12, bit_order = msb0)]
struct Twelve {
    #[overlay(bits = 4)]
    top: u8,
    #[overlay(bits = 4)]
    rest: [u8; 2],
}

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u32)]
struct Outer {
    #[overlay(flatten)]
    twelve: Twelve,
    #[overlay(bits = 4)]
    nibble: i8,
    control: Control,
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Rare<'a> {
    port: Port,
    mac: Mac,
    ordered: U16<BigEndian>,
    outer: Outer,
    #[overlay(stride = 2)]
    spaced: [u8; 2],
    grid: [[i16; 2]; 2],
    none: [u32; 0],
    #[overlay(count = 2)]
    list: List<'a, U16<BigEndian>>,
    #[overlay(align = 4)]
    after: u8,
}

#[derive(Overlay)]
#[overlay(abi = sysv)]
pub struct Unnamed {
    #[overlay(bits = 3)]
    a: u8,
    #[overlay(bits = 0)]
    _next: u32,
    #[overlay(bits = 2)]
    b: u8,
}

#[derive(Overlay)]
#[overlay(endian = little)]
pub struct Narrow<'a> {
    length: u24,
    low: u4,
    high: i4,
    #[overlay(rest)]
    samples: List<'a, u24>,
}

#[test]
fn narrow_integers_keep_their_widths() {
    let (model, mut out) = (Model::from_lock(&model(&[Narrow::LAYOUT]).to_lock()).unwrap(), Vec::new());
    let dump = Dump::new(&model, "Narrow", &DumpOptions::default()).unwrap();
    assert_eq!(dump.write(&hex("000001 F3 010000 020000"), &mut out).unwrap(), None);
    let text = String::from_utf8(out).unwrap();
    for value in ["length = 65536 ", "low = 3", "high = -1", "samples[1] = 2"] {
        assert!(text.contains(value), "{value} in {text}");
    }
    assert!(export_c(&model, "narrow").unwrap().contains("uint8_t length[3];"));
}

#[test]
fn dump_reads_what_the_accessors_read() {
    let bytes = hex("5000 010203040506 0102 BC9A 0100 07EE08EE 0100020003 00FFFF 00090100 0000 2A");
    let view = Rare::view(&bytes).unwrap();
    assert_eq!((view.outer().top(), view.outer().nibble(), view.after()), (10, -7, 42));
    let (model, mut out) = (Model::from_lock(&model(&[Rare::LAYOUT]).to_lock()).unwrap(), Vec::new());
    assert_eq!(Dump::new(&model, "Rare", &DumpOptions::default()).unwrap().write(&bytes, &mut out).unwrap(), None);
    let text = String::from_utf8(out).unwrap();
    let values = [
        "port = 80 ",
        "mac = (6 bytes)",
        "ordered = 258 ",
        "outer.top = 10 ",
        "outer.rest[0] = 11 ",
        "outer.rest[1] = 12 ",
        "outer.nibble = -7",
        "outer.control.start = true",
        "spaced[1] = 8",
        "grid[1][0] = 3",
        "grid[1][1] = -1",
        "none = []",
        "list[0] = 9",
        "list[1] = 256 ",
        "after = 42 ",
    ];
    for value in values {
        assert!(text.contains(value), "{value} in {text}");
    }
}

#[test]
fn each_survives_a_lock_file_and_is_in_every_report() {
    let cases = [
        (Rare::LAYOUT, "spaced"),
        (Unnamed::LAYOUT, "b"),
        (Narrow::LAYOUT, "high"),
        (Port::LAYOUT, "value"),
        (Mac::LAYOUT, "value"),
        (Twelve::LAYOUT, "top"),
    ];
    for (layout, field) in cases {
        let direct = model(&[layout]);
        let read = Model::from_lock(&direct.to_lock()).unwrap();
        assert_same(&direct, &read);
        assert_eq!(export_c(&direct, "a").unwrap(), export_c(&read, "a").unwrap());
        assert!(show(&read, layout.name, Style::Plain).unwrap().contains(&format!(" {field}: ")));
        assert!(diagram_text(&read, layout.name, &DiagramOptions::default()).unwrap().contains(field));
    }
}
