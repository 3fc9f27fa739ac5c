use layout_core::Overlay;
#[allow(unused_imports)]
use layout_core::codec::Leb128;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(codec = Leb128, magic = 1)]
    a: u32,
}

fn main() {}
