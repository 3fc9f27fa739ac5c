use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(stride = 4)]
    a: u16,
}

fn main() {}
