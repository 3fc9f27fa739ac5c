//! The lock-file reader, and every report on what it accepts. Bytes after a NUL are the data for `dump`.
#![no_main]

mod json;

use std::io;
use std::sync::LazyLock;

use layout_tools::import::Header;
use layout_tools::model::Endian;
use layout_tools::{DiagramOptions, DiffOptions, Dump, DumpOptions, Model, Style, Verdict};

/// The largest seed, so that a changed copy of it has something to differ from.
static ORIGINAL: LazyLock<Model> =
    LazyLock::new(|| Model::from_lock(include_str!("../../layout-tools/tests/data/version-1.lock")).unwrap());

const DATA: &[u8] =
    b"\x01\x08\x00\x02\x03\x04text\0\x00\x01\x00\x00\x00\x10\xFF\x80\x7F\x02\x01\x01\x00\x00\x05\x06\x07\x08\x00";

fn split(input: &[u8]) -> (&[u8], &[u8]) {
    input.iter().position(|byte| *byte == 0).map_or((input, DATA), |at| (&input[..at], &input[at + 1..]))
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (text, data) = split(input);
    let Ok(model) = Model::from_lock(&String::from_utf8_lossy(text)) else { return };
    let written = model.to_lock();
    assert_eq!(Model::from_lock(&written).map(|again| again.to_lock()), Ok(written));

    if let Ok(found) = layout_tools::diff(&model, &model, &DiffOptions::default()) {
        assert_eq!(found.verdict(), Verdict::Same, "{}", found.to_text(Style::Plain));
    }
    if let Ok(found) = layout_tools::diff(&ORIGINAL, &model, &DiffOptions::default()) {
        let _ = (found.to_text(Style::Colour), found.to_json());
    }
    let _ = (layout_tools::export_c(&model, "fuzz"), Header::new().model(&model, "fuzz"), model.only());
    model.types().keys().for_each(|name| report(&model, name, data));
});

fn report(model: &Model, name: &str, data: &[u8]) {
    let _ = layout_tools::show(model, name, Style::Plain);
    let mut picture = DiagramOptions::default();
    let _ = layout_tools::diagram_text(model, name, &picture);
    picture.row_bits = [None, Some(8), Some(24), Some(128)][data.len() % 4];
    let _ = layout_tools::diagram_svg(model, name, &picture);

    let mut options = DumpOptions::default();
    options.count = Some(2);
    for endian in [Endian::Little, Endian::Big] {
        options.endian = Some(endian);
        if let Ok(dump) = Dump::new(model, name, &options) {
            dump.write(data, io::sink()).unwrap();
        }
    }
}

// Few changes to bytes leave valid JSON, so most changes are made to its values.
libfuzzer_sys::fuzz_mutator!(|input: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let (mut rng, (text, data)) = (fastrand::Rng::with_seed(seed.into()), split(&input[..size]));
    let changed = match rng.u8(..8) {
        0 => None,
        1 => {
            let mut data = [data, &[0; 16]].concat();
            let (len, room) = (data.len() - 16, data.len());
            let len = libfuzzer_sys::fuzzer_mutate(&mut data, len, room);
            Some([text, &[0], &data[..len]].concat())
        }
        _ => json::mutate(text, &mut rng).map(|text| [&text, &[0][..], data].concat()),
    };
    match changed.filter(|changed| changed.len() <= max_size) {
        Some(changed) => {
            input[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(input, size, max_size),
    }
});
