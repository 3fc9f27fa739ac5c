use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    #[overlay(bits = 2)]
    a: bool,
}

fn main() {}
