//! The capture example: pcap and pcapng files, the packets in them, and `Debug` of every view.
#![no_main]

#[path = "../../examples/net/mod.rs"]
mod net;
#[path = "../../examples/tool/mod.rs"]
#[allow(dead_code, reason = "only a `main` runs a tool on standard output")]
mod tool;

#[path = "../../examples/capture"]
mod capture {
    pub mod dissect;
    pub mod file;
    pub mod listing;
    pub mod rows;
}

use std::hint::black_box;

use capture::{dissect, file, listing, rows};
use layout_core::{BigEndian, ByteOrder, LittleEndian, Ordered, Overlay};
use net::pcap::{FileHeader, Packet};
use net::pcapng::Block;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut listed, mut tabled) = (Vec::new(), Vec::new());
    let listing = listing::print(bytes, &mut listed).map_err(|failure| failure.to_string());
    let rows = rows::print(bytes, &mut tabled).map_err(|failure| failure.to_string());
    assert_eq!(listing, rows, "both outputs stop at the same fault");

    let _ = file::read(bytes, |frame| {
        if let Some(link_type) = frame.link_type {
            let _ = dissect::dissect(link_type, frame.data, |layer| drop(black_box(format!("{layer:?}"))));
        }
        Ok(())
    });
    debug_records::<BigEndian>(bytes);
    debug_records::<LittleEndian>(bytes);
});

fn debug_records<E: ByteOrder>(mut bytes: &[u8]) {
    if let Ok((header, rest)) = Ordered::<FileHeader, E>::split(bytes) {
        black_box(format!("{header:?} {:?}", Ordered::<Packet, E>::view(rest)));
    }
    while let Ok((block, rest)) = Ordered::<Block, E>::split(bytes) {
        black_box(format!("{block:?}"));
        bytes = rest;
    }
}
