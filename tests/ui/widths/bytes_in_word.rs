use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    x: u8,
    y: u8,
}

#[derive(Overlay)]
#[overlay(word = u32)]
struct Ctrl {
    inner: Inner,
}

fn main() {}
