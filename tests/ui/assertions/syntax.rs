use layout_core::Overlay;
use layout_core::assert_layout;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    x: u8,
    y: u8,
}

assert_layout!(Inner);
assert_layout!(Inner, len = 2);
assert_layout!(Inner, { x });
assert_layout!(3, size = 1);
layout_core::assert_same_layout!(Inner, Inner, x);
layout_core::assert_extends!(Inner, repr Inner);

fn main() {}
