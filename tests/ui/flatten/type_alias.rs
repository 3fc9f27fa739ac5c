use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    x: u8,
    y: u8,
}

type Same = Inner;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(flatten)]
    same: Same,
}

fn main() {}
