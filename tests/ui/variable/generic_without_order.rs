use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = generic)]
struct Record {
    a: u16,
}

fn read(bytes: &[u8]) {
    let _ = Record::view(bytes);
}

fn main() {}
