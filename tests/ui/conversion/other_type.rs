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
    x: f32,
    y: [u8; 2],
}

fn main() {}
