use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(bits = 2)]
enum Mode {
    Off,
    Slow(u8),
    #[overlay(other)]
    Other,
}

fn main() {}
