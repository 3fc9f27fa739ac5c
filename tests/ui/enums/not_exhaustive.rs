use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(bits = 2, exhaustive)]
enum Mode {
    Off,
    Slow,
    Fast = 3,
}

fn main() {}
