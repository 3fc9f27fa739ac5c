use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Pair(u8, u8);

fn main() {}
