use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(readonly)]
    a: u8,
}

fn change(record: &mut RecordView) {
    record.set_a(1);
}

fn main() {}
