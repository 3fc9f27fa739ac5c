use layout_core::Overlay;

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = big)]
union Either {
    a: u8,
    b: u8,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1)]
    One(u8),
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Source {
    a: u8,
    b: u8,
    #[overlay(tag = a)]
    body: Body,
}

#[derive(Overlay)]
#[overlay(endian = big, from = Source)]
struct Joined {
    #[overlay(flatten)]
    either: Either,
}

#[derive(Overlay)]
#[overlay(endian = big, from = Source)]
struct Aliased {
    a: u8,
    #[overlay(alias = a)]
    b: u8,
}

#[derive(Overlay)]
#[overlay(endian = big, from = Source)]
struct Retagged {
    a: u8,
    b: u8,
    #[overlay(tag = b)]
    body: Body,
}

fn main() {}
