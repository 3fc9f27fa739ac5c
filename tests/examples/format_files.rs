//! The `formats` example on files that need no outside program, and on hostile ones.

use wasmparser::{Parser, Payload, TypeRef};

use crate::formats::table::FORMATS;
use crate::formats::{boxes, dns, mqtt, png, tar, wasm, zip};
use crate::harness::{attempt, complaint, patched, printed};
use crate::support::hex;

/// What `wasm::print` should print.
pub fn by_wasmparser(module: &[u8]) -> String {
    let mut text = String::new();
    for payload in Parser::new(0).parse_all(module).map(Result::unwrap) {
        text.extend(payload.as_section().map(|(id, range)| format!("section {id}: {} bytes\n", range.len())));
        match payload {
            Payload::CustomSection(custom) => text += &format!("  name {:?}\n", custom.name()),
            Payload::ImportSection(imports) => text.extend(imports.into_iter().map(Result::unwrap).map(|import| {
                let kind = match import.ty {
                    TypeRef::Func(_) => "Func",
                    TypeRef::Table(_) => "Table",
                    TypeRef::Memory(_) => "Memory",
                    TypeRef::Global(_) => "Global",
                    TypeRef::Tag(_) => "Tag",
                };
                format!("  import {kind} {:?} {:?}\n", import.module, import.name)
            })),
            Payload::ExportSection(exports) => {
                let exports = exports.into_iter().map(Result::unwrap);
                text.extend(
                    exports.map(|export| format!("  export {:?} {} {:?}\n", export.kind, export.index, export.name)),
                );
            }
            _ => {}
        }
    }
    text
}

#[test]
fn wasmparser_reads_the_same() {
    // A padded size, a typed reference and a tag.
    let typed = hex("0061736d 01000000 02 9080808000 02 0161 0162 03 6370 00 0163 0164 04 00 05");
    for module in [wasm::sample().unwrap(), typed] {
        assert_eq!(printed(wasm::print, &module), by_wasmparser(&module));
    }
}

#[test]
fn every_cut_and_every_changed_byte_gives_plain_text_or_an_error() {
    for format in FORMATS {
        let sample = (format.sample)().unwrap();
        let (whole, mut refused) = (printed(format.print, &sample), 0);
        for (at, byte) in sample.iter().enumerate() {
            refused += usize::from(attempt(format.print, &sample[..at]).1.is_some());
            for new in [0, 1, 0x7F, 0x80, 0xC0, 0xFF, byte ^ 1, byte.wrapping_add(8)] {
                let text = attempt(format.print, &patched(&sample, at, &[new])).0;
                assert!(
                    !text.contains(|letter: char| letter.is_control() && letter != '\n'),
                    "{}: {text:?}",
                    format.name
                );
            }
        }
        assert!(!whole.is_empty() && refused > sample.len() / 2, "{}", format.name);
    }
}

#[test]
fn each_kind_of_damage_is_named() {
    let question = |name: &str| hex(&format!("0000 0000 0001 0000 0000 0000 {name} 0001 0001"));
    let nested: Vec<u8> = (1..=40_u32).rev().flat_map(|depth| [(8 * depth).to_be_bytes(), *b"moov"].concat()).collect();
    let (archive, image) = (zip::sample().unwrap(), png::sample().unwrap());
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&patched(&image, 19, &[2])[12..29]);
    let complaints = [
        complaint(dns::print, &question("c00c")),
        complaint(dns::print, &question("c0ff")),
        complaint(mqtt::print, &hex("30 ffffffffffffffffffffff")),
        complaint(mqtt::print, &hex("30 03 0001 ff")),
        complaint(wasm::print, &hex("0061736d 01000000 07 0a ffffffffffffffffff01")),
        complaint(tar::print, &tar::sample().unwrap()[..1024]),
        complaint(zip::print, &patched(&archive, archive.len() - 6, &[0xFF; 4])),
        complaint(boxes::print, &hex("00000001 6d646174 ffffffffffffffff")),
        complaint(boxes::print, &nested),
        complaint(png::print, &patched(&image, 19, &[2])),
    ];
    assert_eq!(
        complaints,
        [
            "a name is too long, or its pointers form a cycle",
            "Label.rest is at offset 255, but the region has 18 bytes",
            "Packet.len holds a number that is too large for its type",
            "BodyPublish.topic is not UTF-8 from its byte 0 on",
            "ContentExports.all needs 18446744073709551615 elements at offset 10, but only 0 bytes remain",
            "Archive.entries does not end in the 1024 bytes at offset 0",
            "End.directory is at offset 4294967295, but the region has 218 bytes",
            "Atom.content needs 18446744073709551599 bytes at offset 16, but 0 remain",
            "Atom.content nests lists more than 32 deep",
            &format!("Chunk.crc is 0x3A7E9B55, but the checksum of its bytes is {crc:#X}")
        ]
    );
}
