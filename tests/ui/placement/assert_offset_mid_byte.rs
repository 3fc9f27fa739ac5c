use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 4)]
    a: u8,
    #[overlay(bits = 4, assert_offset = 1)]
    b: u8,
}

fn main() {}
