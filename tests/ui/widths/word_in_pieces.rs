use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u4)]
struct Flags {
    ready: bool,
}

#[derive(Overlay)]
#[overlay(word = u8)]
struct Status {
    #[overlay(bits = [0..2, 6..8])]
    flags: Flags,
}

fn main() {}
