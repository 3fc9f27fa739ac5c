use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    n: u8,
    #[overlay(count = n)]
    a: u32,
}

fn main() {}
