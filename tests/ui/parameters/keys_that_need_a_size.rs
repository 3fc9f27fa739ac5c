use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Raw<T> {
    #[overlay(raw = u16)]
    value: T,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Flat<T> {
    #[overlay(flatten)]
    inner: T,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Flags<const N: usize> {
    #[overlay(bits = 1)]
    flags: [bool; N],
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Spread<T> {
    #[overlay(stride = 4)]
    items: [T; 2],
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Pieces<T> {
    #[overlay(bits = [0..4, 4..8])]
    value: T,
}

fn main() {}
