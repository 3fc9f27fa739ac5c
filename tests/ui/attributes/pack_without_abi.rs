use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, packed)]
struct Record {
    a: u8,
}

fn main() {}
