//! The elf example: the header, sections and symbols of a file of either class and byte order.
#![no_main]

#[path = "../../examples/tool/mod.rs"]
#[allow(dead_code, reason = "only a `main` runs a tool on standard output")]
mod tool;

#[path = "../../examples/elf"]
mod elf {
    mod file;
    mod format;
    pub mod listing;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut out = Vec::new();
    let _ = elf::listing::print(bytes, &mut out);
    assert!(!out.iter().any(|byte| byte.is_ascii_control() && *byte != b'\n'), "no name can steer a terminal");
});
