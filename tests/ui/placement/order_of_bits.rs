use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 12, endian = little)]
    a: u16,
    #[overlay(bits = 4)]
    b: u8,
}

fn main() {}
