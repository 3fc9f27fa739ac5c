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
    #[overlay(require = body == 1)]
    kind: u8,
    #[overlay(tag = kind)]
    body: Body,
}

fn main() {}
