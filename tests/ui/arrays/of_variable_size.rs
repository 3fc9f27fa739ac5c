use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Names<'a> {
    names: [&'a core::ffi::CStr; 2],
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Counted {
    n: u8,
    data: [u16; n],
}

fn main() {}
