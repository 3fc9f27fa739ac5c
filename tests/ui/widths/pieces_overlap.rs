use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    #[overlay(bits = [0..4, 3..5])]
    a: u8,
}

fn main() {}
