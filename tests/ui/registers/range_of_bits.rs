use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    #[overlay(bits = 0..8)]
    a: u32,
}

fn main() {}
