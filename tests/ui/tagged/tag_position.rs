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
    #[overlay(tag = kind, shrink)]
    body: Body,
    kind: u8,
    #[overlay(tag = own)]
    own: Body,
}

fn main() {}
