use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    a: u32,
    #[overlay(at = 2)]
    b: u16,
}

fn main() {}
