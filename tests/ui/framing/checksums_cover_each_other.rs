use layout_core::Overlay;
use layout_core::checksum::Sum8;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(checksum = Sum8, over = ..)]
    a: u8,
    #[overlay(checksum = Sum8, over = ..)]
    b: u8,
}

fn main() {}
