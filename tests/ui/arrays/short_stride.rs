use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(stride = 1)]
    a: [u16; 2],
}

fn main() {}
