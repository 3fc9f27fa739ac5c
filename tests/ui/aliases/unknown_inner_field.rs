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
    inner: Inner,
    #[overlay(alias = inner.z)]
    b: u8,
}

fn main() {}
