use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    a: u8,
    b: u32,
    #[overlay(at = 8, stride = 6)]
    c: [u32; 2],
}

fn main() {}
