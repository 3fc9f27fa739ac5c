use layout_core::Overlay;

#[derive(Overlay, Clone, Copy)]
#[overlay(endian = little)]
union Pointer {
    address: u32,
    halves: [u16; 2],
}

#[derive(Overlay)]
#[overlay(endian = little, volatile)]
struct Command {
    data: Pointer,
}

fn main() {}
