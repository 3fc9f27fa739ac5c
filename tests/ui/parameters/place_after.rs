use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Placed<T> {
    body: T,
    #[overlay(at = 16)]
    sum: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Aligned<const N: usize> {
    name: [u8; N],
    #[overlay(align = 4)]
    id: u32,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Ranged<T> {
    body: T,
    #[overlay(bits = 64..72)]
    sum: u8,
}

fn main() {}
