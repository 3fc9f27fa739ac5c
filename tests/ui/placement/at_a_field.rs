use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    start: u8,
    #[overlay(at = start)]
    x: u8,
    #[overlay(bits = (start + 1) * 8)]
    y: u8,
}

fn main() {}
