use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    a: u8,
    b: u8,
    #[overlay(alias = b - 1)]
    c: u8,
}

fn main() {}
