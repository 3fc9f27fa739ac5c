use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    a: u16,
    #[overlay(bits = 12)]
    b: u16,
    mode: u8,
    follower: u8,
}

fn main() {}
