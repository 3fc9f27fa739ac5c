use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Placed<const N: usize> {
    #[overlay(at = N)]
    sum: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Narrow<const N: usize> {
    #[overlay(bits = N)]
    value: u32,
}

fn main() {}
