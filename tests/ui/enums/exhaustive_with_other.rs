use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(bits = 2, exhaustive)]
enum Mode {
    Off,
    #[overlay(other)]
    Other(u8),
}

fn main() {}
