use layout_core::Overlay;
#[allow(unused_imports)]
use layout_core::checksum::Sum8;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(checksum = Sum8, over = ..)]
    a: u8,
    #[overlay(len = a)]
    b: &'a [u8],
}

fn main() {}
