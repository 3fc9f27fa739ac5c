use layout_core::Overlay;

#[derive(Overlay)]
#[repr(u8)]
enum Mode {
    Off,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(flatten)]
    mode: Mode,
}

fn main() {}
