use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    a: u8,
    #[overlay(len = a..4)]
    b: &'a [u8],
}

fn main() {}
