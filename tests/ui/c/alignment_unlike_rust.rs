use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    a: u32,
}

#[derive(Overlay)]
#[repr(C)]
struct Record {
    inner: Inner,
}

fn main() {}
