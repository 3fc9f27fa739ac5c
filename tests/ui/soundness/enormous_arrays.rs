use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Square {
    cells: [[u8; 1 << 32]; 1 << 32],
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Spread {
    #[overlay(stride = usize::MAX)]
    cells: [u8; 2],
}

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    cells: [u64; usize::MAX],
}

fn main() {}
