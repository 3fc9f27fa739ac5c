use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1..=3)]
    First,
    #[overlay(tag = 2)]
    Second,
    #[overlay(tag = 9..=5)]
    Third,
}

fn main() {}
