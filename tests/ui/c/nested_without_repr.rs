use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    a: u8,
    b: u32,
}

#[derive(Overlay)]
#[repr(C)]
struct Record {
    first: u8,
    inner: Inner,
    last: u8,
}

fn main() {}
