use layout_core::Overlay;

#[derive(Overlay)]
#[repr(u8)]
enum Mode {
    Off,
    #[overlay(other)]
    Other(u16),
}

fn main() {}
