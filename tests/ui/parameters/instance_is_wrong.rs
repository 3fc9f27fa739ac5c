use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, size = 8)]
struct Sized<const N: usize> {
    slots: [u16; N],
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Narrow<T> {
    #[overlay(bits = 12)]
    value: T,
    #[overlay(bits = 4)]
    rest: u8,
}

#[derive(Overlay)]
#[overlay(word = u4)]
struct Nibble {
    #[overlay(bits = 4)]
    value: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Two<T> {
    first: T,
    second: T,
}

// `cargo check` reports these only where a const uses the instance. `cargo build` does for any use.
const _: usize = Sized::<3>::SIZE;
const _: usize = Narrow::<u8>::SIZE;
const _: usize = Two::<Nibble>::SIZE;

fn main() {}
