use layout_core::Overlay;
use layout_core::Far;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(offset = self.position())]
    a: Far<u16>,
}

fn main() {}
