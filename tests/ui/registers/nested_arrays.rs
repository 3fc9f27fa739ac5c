use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    a: [[u32; 2]; 2],
}

fn main() {}
