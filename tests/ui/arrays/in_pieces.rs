use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    #[overlay(bits = [0, 2])]
    a: [u8; 2],
}

fn main() {}
