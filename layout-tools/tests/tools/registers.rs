//! Register blocks in each report.

use layout_core::{Layout, Overlay};
use layout_tools::{DiagramOptions, DiffOptions, Model, Style, diagram_text, diff, export_c, show};

use crate::layouts::Sensor;
use crate::support::{Folder, assert_same, assert_text, compiler_named, model};

pub const BLOCKS: &[&Layout] = &[Uart::LAYOUT, Dma::LAYOUT];

#[derive(Overlay, Clone, Copy)]
#[overlay(word = u32)]
struct Status {
    enable: bool,
    #[overlay(bits = 8..=11, access = w1c)]
    pending: u8,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Uart {
    #[overlay(read_effect)]
    data: u32,
    status: Status,
    #[overlay(at = 0x0C, access = ro)]
    id: u16,
}

/// Five bytes, which C would round up to eight.
#[derive(Overlay)]
#[overlay(registers)]
struct Channel {
    address: u32,
    mode: u8,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Dma {
    #[overlay(stride = 8)]
    channels: [Channel; 2],
    #[overlay(at = 16, endian = big)]
    count: u32,
}

#[test]
fn show_gives_addresses_and_access() {
    let text = show(&model(BLOCKS), "Uart", Style::Plain).unwrap();
    assert_text(
        text.split_once('\n').unwrap().1,
        "
  offset     bits  size  field
    0x00              4  data: u32  (read_effect)
    0x04              4  status: Status
                0    :1    enable: bool
            1..=7    :7    (unused)
           8..=11    :4    pending: u8  (w1c)
          12..=31   :20    (unused)
    0x08              4  (unused)
    0x0c              2  id: u16  (ro)
",
    );
    let indexed = show(&model(&[Sensor::LAYOUT]), "Sensor", Style::Plain).unwrap();
    let rows = ["0x00  2  sample: i16", "0x01  2  alarm: Alarm", "0x10  8  limits: [u32; 2]  (2 addresses apart)"];
    for row in rows.map(|row| row.replace(' ', "")) {
        assert!(indexed.replace(' ', "").contains(&row), "{indexed}");
    }
}

#[test]
fn a_diagram_has_a_row_for_each_register() {
    let text = diagram_text(&model(BLOCKS), "Uart", &DiagramOptions::default()).unwrap();
    let rows: Vec<_> = text.lines().filter(|line| line.contains("0x")).collect();
    let expected = [
        "  0x00 data |                             data                              |",
        "0x04 status |///////////////////////////////////////|pending|/////////////|e|",
        "    0x0c id                                 |              id               |",
    ];
    assert_eq!(rows, expected, "\n{text}");
}

#[test]
fn a_change_of_access_or_address_breaks_drivers() {
    let text = model(&[Uart::LAYOUT]).to_lock();
    assert_same(&Model::from_lock(&text).unwrap(), &model(&[Uart::LAYOUT]));
    let edited =
        text.replace("w1c", "w1s").replace(r#""offset": 12"#, r#""offset": 8"#).replace(r#", "read_effect": true"#, "");
    let found = diff(&Model::from_lock(&edited).unwrap(), &model(&[Uart::LAYOUT]), &DiffOptions::default()).unwrap();
    let expected = "
Uart: breaking
  breaking    data: the effect of a read was none, now a change in the device
  breaking    status.pending: access was w1s, now w1c
  breaking    id: moved from byte 8 to byte 12
";
    assert!(found.to_text(Style::Plain).contains(expected), "{}", found.to_text(Style::Plain));
}

#[test]
fn each_register_is_exported_as_a_volatile_member_of_its_own_width() {
    let header = export_c(&model(BLOCKS), "blocks").unwrap() + &export_c(&model(&[Sensor::LAYOUT]), "sensor").unwrap();
    let lines = [
        "volatile uint32_t data; /* a read changes the device */",
        "const volatile uint16_t id;",
        "volatile uint32_t channels_1_address;",
        "OVERLAY_ASSERT(offsetof(struct Dma, channels_1_mode) == 12);",
        "uint8_t Status_get_pending(uint32_t word)",
        "Sensor_limits_ADDRESS = 16,\n    Sensor_limits_STRIDE = 2",
    ];
    for line in lines {
        assert!(header.contains(line), "{line} in {header}");
    }
}

#[test]
#[ignore = "needs arm-none-eabi-gcc"]
fn a_block_agrees_with_a_vendors_style_of_header() {
    let folder = Folder::new();
    let header = "typedef struct { volatile unsigned DATA, STATUS; unsigned RESERVED0; \
        const volatile unsigned short ID; unsigned short RESERVED1; } UART_TypeDef;";
    let compiler = compiler_named("arm-none-eabi-gcc");
    assert_same(&model(&[Uart::LAYOUT]), &Model::from_header(folder.write("uart.h", header), &compiler).unwrap());
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Sample {
    x: i16,
    y: u8,
}

#[derive(Overlay)]
#[overlay(registers, addressing = index)]
struct Radio {
    #[overlay(burst)]
    address: [u8; 5],
    sample: Sample,
    #[overlay(fifo, access = wo)]
    payload: u8,
    flush: (),
}

#[derive(Overlay)]
#[overlay(registers, addressing = byte)]
struct Imu {
    #[overlay(burst)]
    axes: [i16; 2],
    sample: Sample,
    select: [(); 2],
}

#[derive(Overlay)]
#[overlay(registers, set_offset = 0x2000, clear_offset = 0x3000)]
struct Pins {
    out: u32,
}

const NEWER: &[&Layout] = &[Radio::LAYOUT, Imu::LAYOUT, Pins::LAYOUT];

#[test]
fn transfers_and_mirrors_are_shown_drawn_and_exported() {
    let model = model(NEWER);
    let shown = ["Radio", "Imu", "Pins"].map(|name| show(&model, name, Style::Plain).unwrap()).concat();
    let rows = [
        "0x00     5  address: [u8; 5]  (burst)",
        "0x01     3  sample: Sample\n",
        "0x02     1  payload: u8  (wo, fifo)",
        "0x03     0  flush  (command)",
        "0x00     4  axes: [i16; 2]  (burst)",
        "0x07     0  select: [unit; 2]  (command)",
        "set_offset = 0x2000, clear_offset = 0x3000",
    ];
    rows.iter().for_each(|row| assert!(shown.contains(row), "{row} in {shown}"));
    let drawn = diagram_text(&model, "Radio", &DiagramOptions::default()).unwrap();
    ["0x00 address", "0x01 sample", "sample: Sample", "payload (fifo)", "flush (command)"]
        .iter()
        .for_each(|row| assert!(drawn.contains(row), "{drawn}"));
    let header = export_c(&model, "chips").unwrap();
    let constants = ["Radio_flush_ADDRESS = 3", "Imu_select_ADDRESS = 7", "Pins_SET_OFFSET = 8192", "struct Sample {"];
    constants.iter().for_each(|line| assert!(header.contains(line), "{line} in {header}"));
}

#[test]
fn transfers_and_mirrors_are_locked_and_compared() {
    for layout in NEWER {
        let text = model(&[layout]).to_lock();
        assert!(text.contains(r#""version": 2"#), "{text}");
        assert_eq!(Model::from_lock(&text).unwrap(), model(&[layout]));
    }
    let text = model(NEWER).to_lock();
    let edited = text.replace(r#", "fifo": true"#, "").replace(r#", "burst": true"#, "");
    let edited = edited.replace("set_offset", "toggle_offset").replace(r#""offset": 3,"#, r#""offset": 1,"#);
    let found = diff(&Model::from_lock(&edited).unwrap(), &model(NEWER), &DiffOptions::default()).unwrap();
    let report = found.to_text(Style::Plain);
    let lines = [
        "breaking    axes: `burst` was false, now true",
        "breaking    payload: `fifo` was false, now true",
        "breaking    flush: moved from byte 1 to byte 3",
        "compatible  `set_offset` was none, now `0x2000`",
        "breaking    `toggle_offset` was `0x2000`, now none",
    ];
    lines.iter().for_each(|line| assert!(report.contains(line), "{line} in {report}"));
    let misplaced = model(&[Pins::LAYOUT]).to_lock().replace("registers", "record");
    assert!(Model::from_lock(&misplaced).unwrap_err().to_string().contains("cannot have mirrors"));
}
