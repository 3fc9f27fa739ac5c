use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(rest)]
    a: &'a [u8],
    #[overlay(len = 1)]
    b: &'a [u8],
}

fn main() {}
