use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    a: u8,
    #[overlay(alias = a)]
    b: i8,
}

fn read(bytes: &[u8]) {
    let _ = Record::decode(bytes);
}

fn main() {}
