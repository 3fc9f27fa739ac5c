use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    value: u8,
    #[overlay(alias = valeu)]
    b: u8,
}

fn main() {}
