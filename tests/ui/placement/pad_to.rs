use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, pad_to = 4)]
struct Record {
    a: u64,
}

fn main() {}
