use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u4)]
struct Small {
    #[overlay(bits = 4)]
    a: u8,
}

#[derive(Overlay)]
#[overlay(tagged)]
enum Body {
    #[overlay(tag = 1)]
    Small(Small),
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    kind: u8,
    #[overlay(tag = kind)]
    body: Body,
}

fn main() {}
