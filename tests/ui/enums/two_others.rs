use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(bits = 2)]
enum Mode {
    #[overlay(other)]
    First(u8),
    #[overlay(other)]
    Second(u8),
}

fn main() {}
