use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(rest)]
    a: &'a [u8],
    #[overlay(alias = a)]
    b: u8,
}

fn main() {}
