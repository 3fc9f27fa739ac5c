use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    x: u32,
    y: u16,
    #[overlay(assert_offset = 8)]
    z: u16,
}

fn main() {}
