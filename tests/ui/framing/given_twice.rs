use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, given = [n: u8])]
struct Record {
    n: u8,
}

fn main() {}
