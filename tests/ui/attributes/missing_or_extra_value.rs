use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(at)]
    a: u8,
    #[overlay(readonly = true)]
    b: u8,
}

fn main() {}
