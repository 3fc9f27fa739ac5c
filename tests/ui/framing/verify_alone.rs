use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(verify)]
    a: u8,
}

fn main() {}
