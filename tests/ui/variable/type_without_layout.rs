use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    n: u8,
    #[overlay(count = n)]
    data: Vec<u8>,
    #[overlay(len = n)]
    inner: Underived,
}

struct Underived;

fn main() {}
