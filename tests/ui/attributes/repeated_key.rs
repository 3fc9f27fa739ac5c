use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 4, bits = 8)]
    a: u8,
}

fn main() {}
