use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(bits = 2)]
enum Mode {
    Off,
    Fast = 4,
}

fn main() {}
