use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u4)]
struct Small {
    #[overlay(access = w1c)]
    a: bool,
}

#[derive(Overlay)]
#[overlay(tagged)]
enum Body {
    #[overlay(tag = 1)]
    Small(Small),
}

#[derive(Overlay)]
#[overlay(word = u8)]
struct Status {
    #[overlay(bits = 4)]
    kind: u8,
    #[overlay(tag = kind)]
    body: Body,
}

fn main() {}
