use layout_core::Overlay;

mod other {
    #[derive(layout_core::Overlay)]
    #[overlay(endian = big)]
    pub struct Inner {
        hidden: u8,
    }
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(flatten)]
    inner: other::Inner,
}

fn read(record: &RecordView) -> u8 {
    record.hidden()
}

fn main() {}
