use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(len = 1)]
    a: &'a [u8],
    #[overlay(at = 4)]
    b: u8,
}

fn main() {}
