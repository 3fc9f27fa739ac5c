use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(assert_ofset = 0)]
    a: u8,
    #[overlay(offset = 2)]
    b: u8,
    #[overlay(colour = red)]
    c: u8,
}

fn main() {}
