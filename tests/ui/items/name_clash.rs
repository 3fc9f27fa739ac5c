use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    x: u8,
    set_x: u8,
}

fn read(record: &RecordView) -> u8 {
    record.x()
}

fn main() {}
