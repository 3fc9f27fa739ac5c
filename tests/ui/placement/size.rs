use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, size = 20)]
struct Small {
    a: u32,
}

#[derive(Overlay)]
#[overlay(endian = big, size = 2)]
struct Large {
    a: u32,
}

fn main() {}
