use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    a: u8,
    b: String,
}

fn main() {}
