use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 4)]
    a: u8,
    #[overlay(bits = 4)]
    b: u8,
}

fn record(member: *const u8) -> *const RecordView {
    layout_core::container_of!(member, Record, b)
}

fn main() {}
