use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(peek, len = 2)]
    a: u16,
}

fn main() {}
