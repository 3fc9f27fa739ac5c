use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(at(2))]
    a: u8,
    #[overlay(bits = 4 at = 2)]
    b: u8,
    #[overlay(at = 1 +)]
    c: u8,
    #[overlay(at =)]
    d: u8,
    #[overlay(4)]
    e: u8,
    #[overlay]
    f: u8,
}

fn main() {}
