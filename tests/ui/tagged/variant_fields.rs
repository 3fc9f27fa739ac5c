use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body {
    #[overlay(tag = 1)]
    Pair(u8, u8),
    #[overlay(tag = 2)]
    Counted(#[overlay(bits = 4)] u8),
}

fn main() {}
