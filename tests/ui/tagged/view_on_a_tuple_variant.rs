use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1, view = Step)]
    Move(u8),
}

fn main() {}
