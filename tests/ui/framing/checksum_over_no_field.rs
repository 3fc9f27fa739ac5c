use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(checksum = layout_core::checksum::Sum8, over = b..)]
    a: u8,
}

fn main() {}
