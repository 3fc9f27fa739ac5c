use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1)]
    Ref { x: u8 },
}

fn main() {}
