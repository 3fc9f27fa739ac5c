use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    a: u8,
    #[overlay(alias)]
    b: u8,
}

fn main() {}
