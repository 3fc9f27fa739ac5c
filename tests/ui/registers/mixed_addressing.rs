use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Inner {
    a: u8,
}

#[derive(Overlay)]
#[overlay(registers, addressing = index)]
struct Block {
    inner: Inner,
}

fn main() {}
