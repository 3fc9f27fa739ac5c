//! The literal bytes follow the tables of USB 2.0 and HID 1.11.

use layout_core::Overlay;

use crate::format::{Direction, Endpoint, Transfer};
use crate::{SAMPLE, walk};

/// The listing, or the error's message.
fn listing(bytes: &[u8]) -> String {
    let mut out = Vec::new();
    walk(bytes, &mut out).map_or_else(|error| error.to_string(), |()| String::from_utf8(out).unwrap())
}

#[test]
fn lists_the_sample() {
    let listing = listing(&SAMPLE.concat());
    let lines: Vec<_> = listing.lines().map(str::trim).collect();
    assert_eq!(lines.len(), SAMPLE.len());
    assert_eq!(lines[0], "Device 1209:0001: release 1.10, USB 2.00, class ef/02/01, configurations 1");
    assert_eq!(lines[1], "Configuration 1: interfaces 3, bus-powered, max power 50 units, remote wakeup");
    assert_eq!(lines[2], "Association: interfaces 2 from 0, class 02/02/00");
    assert_eq!(lines[4], "Type 0x24: [00, 20, 01]");
    assert_eq!(lines[11], "HID 1.11: country 0, type 0x22 of 63 bytes");
    assert_eq!(lines[13], "String \"Café\"");
}

#[test]
fn reads_a_high_bandwidth_endpoint() {
    let endpoint = Endpoint::view(&[0x81, 0x05, 0x00, 0x14, 1]).unwrap();
    assert_eq!((endpoint.number(), endpoint.direction()), (1, Direction::In));
    assert_eq!(endpoint.transfer(), Transfer::Isochronous);
    assert_eq!((endpoint.max_packet_size(), endpoint.extra_transactions()), (1024, 2));
}

#[test]
fn an_audio_endpoint_has_two_more_bytes() {
    assert_eq!(
        listing(&[9, 5, 1, 9, 192, 0, 1, 0, 0]).trim(),
        "Endpoint 1 Out: Isochronous, 1 x 192 bytes, interval 1"
    );
}

#[test]
fn type_0x21_is_not_hid_in_a_dfu_interface() {
    let bytes = [[9, 4, 0, 0, 0, 0xFE, 1, 2, 0], [9, 0x21, 0x0B, 0xFF, 0, 0, 8, 0x10, 1]];
    assert!(listing(bytes.as_flattened()).ends_with("Type 0x21: [0b, ff, 00, 00, 08, 10, 01]\n"));
}

#[test]
fn control_characters_are_escaped() {
    assert_eq!(listing(b"\x06\x03\x1B\0\n\0"), "String \"\\u{1b}\\n\"\n");
}

#[test]
fn errors_name_the_cause() {
    assert_eq!(listing(&[]), "the file is empty");
    assert_eq!(listing(&[2, 9, 0, 4]), "at byte 2: Descriptor.length is 0, which breaks the rule `length >= 2`");
    assert_eq!(listing(&[9, 4, 0]), "at byte 0: Descriptor.body needs 7 bytes at offset 2, but 1 remains");
    assert_eq!(listing(&[3, 5, 0x81]), "at byte 0: 3 bytes are too few for a descriptor of type 5");
}

#[test]
fn a_wrong_total_length_is_noted_and_not_followed() {
    let configuration = |total: u8| [[9, 2, total, 0, 1, 1, 0, 0x80, 50], [9, 4, 0, 0, 0, 0xFF, 0, 0, 0]].concat();
    let right = listing(&configuration(18));
    assert_eq!(right.lines().count(), 2);
    for claimed in [0, 9, 12, 19, 36, 255] {
        let noted = format!("{right}  Note: this configuration claims {claimed} bytes, but has 18\n");
        assert_eq!(listing(&configuration(claimed)), noted);
        assert_eq!(listing(&[configuration(claimed), configuration(18)].concat()), noted + &right);
    }
}

#[test]
fn no_cut_or_changed_byte_causes_a_panic() {
    let sample = SAMPLE.concat();
    for offset in 0..sample.len() {
        listing(&sample[..offset]);
        for byte in [0, 1, 2, 3, 4, 5, 11, 0x21, 0xFF] {
            let mut changed = sample.clone();
            changed[offset] = byte;
            listing(&changed);
        }
    }
}
