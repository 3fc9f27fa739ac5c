use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(checksum = layout_core::checksum::Sum8)]
    a: u8,
}

fn main() {}
