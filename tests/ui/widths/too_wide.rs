use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 16)]
    a: u8,
}

fn main() {}
