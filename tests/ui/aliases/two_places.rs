use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    a: u8,
    #[overlay(alias = a, at = 0)]
    b: u8,
}

fn main() {}
