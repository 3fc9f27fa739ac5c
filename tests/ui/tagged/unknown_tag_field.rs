use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1)]
    One(u8),
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    x: u8,
    y: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    kind: u8,
    #[overlay(tag = knid)]
    a: Body,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Nested {
    inner: Inner,
    #[overlay(tag = inner.z)]
    a: Body,
}

fn main() {}
