//! The ELF and DWARF reader, and the C importer on what it accepts.
#![no_main]

use layout_tools::Model;
use layout_tools::import::Header;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(model) = Model::from_elf(bytes) {
        let _ = Header::new().model(&model, "fuzz");
    }
});
