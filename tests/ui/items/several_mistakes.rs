use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 9)]
    wide: u8,
    #[overlay(at = 4, assert_offset = 3)]
    moved: u16,
    #[overlay(at = 5)]
    covered: u8,
    #[overlay(readonly, readonly)]
    twice: u8,
}

#[derive(Overlay)]
#[overlay(endian = big, size = 100)]
struct Parent {
    record: Record,
    #[overlay(assert_offset = 99)]
    quiet: u8,
}

fn main() {}
