use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u8)]
struct Ctrl {
    a: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(flatten, bits = [4..8, 0..4])]
    ctrl: Ctrl,
}

fn main() {}
