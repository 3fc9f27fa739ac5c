use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 4)]
    a: [[u8; 2]; 2],
}

fn main() {}
