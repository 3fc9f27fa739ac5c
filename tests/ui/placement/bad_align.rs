use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(align = 3)]
    a: u8,
}

fn main() {}
