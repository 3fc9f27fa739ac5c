use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Inner {
    a: u8,
    #[overlay(when = a)]
    b: Option<u8>,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    inner: Inner,
}

fn main() {}
