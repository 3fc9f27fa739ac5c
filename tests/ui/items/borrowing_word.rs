use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u8)]
struct Ctrl<'a> {
    a: &'a u8,
}

fn main() {}
