use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    x: u8,
    y: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    x: u8,
    #[overlay(flatten)]
    inner: Inner,
}

fn main() {}
