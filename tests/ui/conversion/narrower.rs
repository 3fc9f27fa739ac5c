use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    x: u8,
    y: u8,
}

#[derive(Overlay)]
#[overlay(endian = big, from = Inner)]
struct Record {
    x: i8,
    #[overlay(bits = 4)]
    y: u8,
    #[overlay(bits = 4)]
    _pad: u8,
}

fn main() {}
