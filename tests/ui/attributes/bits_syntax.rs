use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 4..)]
    a: u8,
    #[overlay(bit = 1..3)]
    b: u8,
    #[overlay(bits = [])]
    c: u8,
}

fn main() {}
