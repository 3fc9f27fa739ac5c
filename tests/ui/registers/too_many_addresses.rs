use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    #[overlay(at = 1_u64 << 32)]
    a: u8,
}

fn main() {}
