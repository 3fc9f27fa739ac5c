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
    a: u16,
    #[overlay(alias = a)]
    inner: Inner,
    #[overlay(alias = inner.y)]
    b: u8,
}

fn main() {}
