use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u16)]
struct Control {
    #[overlay(bits = 15:14)]
    mode: u8,
    #[overlay(bits = [3:2, 0])]
    speed: u8,
}

fn main() {}
