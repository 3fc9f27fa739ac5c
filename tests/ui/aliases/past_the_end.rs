use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    a: u16,
    #[overlay(alias = a + 1)]
    b: u16,
}

fn main() {}
