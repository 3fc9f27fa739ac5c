use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(bits = 2)]
enum Mode {
    Off,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    mode: Mode,
    #[overlay(at = 16)]
    wide: u128,
}

fn main() {}
