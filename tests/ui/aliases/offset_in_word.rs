use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    a: u16,
    #[overlay(alias = a + 1)]
    b: u8,
}

fn main() {}
