use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    #[overlay(bits = 3)]
    a: u8,
    #[overlay(assert_bit = 4)]
    b: bool,
}

fn main() {}
