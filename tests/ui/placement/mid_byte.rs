use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, size = 4)]
struct Record {
    #[overlay(bits = 3)]
    a: u8,
    b: u16,
    c: u16,
}

fn main() {}
