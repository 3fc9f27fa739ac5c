use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    a: u32,
    #[overlay(at = 2)]
    b: u8,
}

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    #[overlay(bits = 0..=3)]
    low: u8,
    #[overlay(bits = [9, 3])]
    pieces: u8,
}

fn main() {}
