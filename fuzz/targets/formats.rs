//! The formats example: each reader on the same bytes, `Debug` of each view, and writing again what was decoded.
#![no_main]

#[path = "../../examples/tool/mod.rs"]
#[allow(dead_code, reason = "only a `main` runs a tool on standard output")]
mod tool;

#[path = "../../examples/formats"]
#[allow(dead_code, reason = "the samples are written by the command")]
mod formats {
    pub mod boxes;
    pub mod dns;
    pub mod mqtt;
    pub mod png;
    pub mod table;
    pub mod tar;
    pub mod tls;
    pub mod wasm;
    pub mod zip;
}

use std::hint::black_box;

use formats::{boxes, dns, mqtt, png, table, tar, tls, wasm, zip};
use layout_core::Overlay;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in table::FORMATS {
        let _ = (format.print)(bytes, &mut std::io::sink());
    }
    macro_rules! rewrite {
        ($($record:ty),*) => {$(
            black_box(format!("{:?}", <$record>::view(bytes)));
            if let Ok(written) = <$record>::decode(bytes).and_then(|value| value.encode_filled_to_vec()) {
                let again = <$record>::decode(&written).expect("what is written can be read");
                assert_eq!(again.encode_to_vec().as_ref(), Ok(&written));
            }
        )*};
    }
    rewrite!(boxes::File, dns::Message, mqtt::Packet, png::Png, tar::Archive, tls::Record, wasm::Module, zip::Entry);
});
