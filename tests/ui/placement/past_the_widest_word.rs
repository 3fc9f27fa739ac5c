use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u128)]
struct Ctrl {
    a: u128,
    b: bool,
}

fn main() {}
