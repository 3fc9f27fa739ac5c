use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    a: u8,
    #[overlay(when = a)]
    b: Option<u8>,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1)]
    One(Inner),
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    kind: u8,
    #[overlay(tag = kind)]
    body: Body,
}

fn main() {}
