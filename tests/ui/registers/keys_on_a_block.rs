use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Inner {
    a: u8,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    #[overlay(access = ro)]
    inner: Inner,
}

fn main() {}
