use layout_core::Overlay;
use layout_core::List;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(until = 0)]
    a: List<'a, u8>,
}

fn main() {}
