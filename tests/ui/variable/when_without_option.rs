use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    a: u8,
    #[overlay(when = a == 1)]
    b: u32,
}

fn main() {}
