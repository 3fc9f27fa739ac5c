use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = i32)]
struct Ctrl {
    a: u8,
}

fn main() {}
