use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = "big", abi = gcc)]
struct Record {
    a: u8,
}

fn main() {}
