use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(bits = 2)]
enum Mode {
    Off,
    Fast = 3,
}

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    #[overlay(bits = 1)]
    mode: Mode,
}

fn main() {}
