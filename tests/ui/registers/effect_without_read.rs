use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    #[overlay(access = wo, read_effect)]
    a: u32,
}

fn main() {}
