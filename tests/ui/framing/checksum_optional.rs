use layout_core::Overlay;
#[allow(unused_imports)]
use layout_core::checksum::Sum8;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    on: bool,
    #[overlay(when = on, checksum = Sum8, over = ..)]
    a: Option<u8>,
}

fn main() {}
