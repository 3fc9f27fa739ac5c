use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1)]
    One(u8),
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    kind: u8,
    #[overlay(tag = kind & 3)]
    body: Body,
}

fn main() {}
