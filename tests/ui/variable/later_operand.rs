use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(len = size)]
    a: &'a [u8],
    size: u8,
}

fn main() {}
