use layout_core::Overlay;
use layout_core::assert_starts_with;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    x: u8,
    y: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Swapped {
    y: u8,
    x: u8,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Wider {
    first: u8,
    second: u16,
}

assert_starts_with!(Swapped, Inner);
assert_starts_with!(Wider, Inner);

fn main() {}
