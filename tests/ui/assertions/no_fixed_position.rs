use layout_core::Overlay;
use layout_core::assert_layout;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(len = 1)]
    a: &'a [u8],
    b: u8,
}

assert_layout!(Record<'_>, { b: 1 });

fn main() {}
