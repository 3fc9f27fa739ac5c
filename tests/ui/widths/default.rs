use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    #[overlay(bits = 3, default = 8)]
    a: u8,
    #[overlay(magic = -1)]
    b: u8,
}

#[derive(Overlay)]
#[overlay(word = u8, default = 256)]
struct Small {
    a: u8,
}

fn main() {}
