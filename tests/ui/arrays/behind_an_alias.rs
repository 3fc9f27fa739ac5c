use layout_core::Overlay;

type Flags = [bool; 8];

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 1)]
    a: Flags,
}

fn main() {}
