use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    x: u8,
    y: u8,
}

#[derive(Overlay)]
#[overlay(endian = big, from = Inner)]
struct Record {
    x: u8,
    z: u8,
}

fn main() {}
