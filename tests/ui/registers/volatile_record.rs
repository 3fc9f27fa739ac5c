use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, volatile)]
struct Record {
    #[overlay(bits = 24)]
    a: u32,
    b: u8,
    c: u8,
    d: u16,
}

#[derive(Overlay)]
#[overlay(endian = big, volatile)]
struct Raw {
    #[overlay(raw = u32)]
    a: char,
}

#[derive(Overlay)]
#[overlay(endian = generic, volatile)]
struct Generic {
    a: u8,
}

fn main() {}
