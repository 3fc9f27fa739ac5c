use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(magic = 1, default = 2)]
    a: u8,
    #[overlay(bits = 8..16, at = 1)]
    b: u8,
}

fn main() {}
