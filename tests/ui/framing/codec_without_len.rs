use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(codec = layout_core::codec::Octal)]
    a: u32,
    b: u8,
}

fn main() {}
