use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(at = -1)]
    a: u8,
    #[overlay(at = u64::MAX)]
    b: u8,
}

fn main() {}
