use layout_core::Overlay;
use layout_core::assert_layout;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 4)]
    a: u8,
    #[overlay(bits = 4)]
    b: u8,
    data: u16,
}

assert_layout!(
    Record,
    size = 4,
    align = 2,
    {
        data: 2,
        a: bit 7,
        b: 0,
        missing: 0,
    }
);

fn main() {}
