use layout_core::Overlay;

#[derive(Overlay)]
#[repr(u8)]
#[overlay(bits = 12)]
enum Mode {
    Off,
}

fn main() {}
