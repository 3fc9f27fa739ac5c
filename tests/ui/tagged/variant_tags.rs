use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    Missing,
    #[overlay(tag = 1, other)]
    Both,
    #[overlay(other)]
    Second,
    #[overlay(tag = 2)]
    Unknown,
}

fn main() {}
