use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, view = 1, from = "Other")]
struct Record {
    #[overlay(rename = "b")]
    a: u8,
    #[overlay(raw = 3)]
    b: u8,
}

fn main() {}
