use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(bits = 0..2)]
enum Mode {
    Off,
}

fn main() {}
