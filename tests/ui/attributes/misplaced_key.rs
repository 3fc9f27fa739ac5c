use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32, endian = big)]
struct Ctrl {
    #[overlay(at = 2)]
    a: u8,
    #[overlay(size = 4)]
    b: u8,
}

fn main() {}
