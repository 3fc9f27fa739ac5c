//! The example tools, whose modules are called directly so that these tests also run under an emulator.

#[path = "../../examples/net/mod.rs"]
mod net;
#[path = "../support/mod.rs"]
mod support;
#[path = "../../examples/tool/mod.rs"]
#[allow(dead_code, reason = "only a `main` runs a tool on standard output")]
mod tool;

#[path = "../../examples/capture"]
mod capture {
    mod dissect;
    mod file;
    pub mod listing;
    pub mod rows;
    pub mod sample;
}

#[path = "../../examples/elf"]
mod elf {
    mod file;
    mod format;
    pub mod listing;
}

#[path = "../../examples/formats"]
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

#[path = "../../examples/packet"]
mod packet {
    pub mod craft;
}

#[path = "../../examples/riscv"]
mod riscv {
    pub mod format;
    pub mod text;
}

#[path = "../../examples/virtio"]
mod virtio {
    pub mod ring;
}

mod capture_files;
mod capture_packets;
mod crafting;
mod damage;
mod elf_files;
mod format_files;
mod format_tools;
mod harness;
mod llvm_mc;
mod readelf;
mod traffic;
mod tshark;
mod virtio_ring;
