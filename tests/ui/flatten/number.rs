use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(flatten)]
    a: u16,
}

fn main() {}
