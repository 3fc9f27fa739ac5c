use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    at: u8,
    #[overlay(offset = at)]
    a: u16,
}

fn main() {}
