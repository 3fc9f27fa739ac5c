use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 256)]
    One,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    kind: u8,
    #[overlay(tag = kind)]
    body: Body,
}

fn main() {}
