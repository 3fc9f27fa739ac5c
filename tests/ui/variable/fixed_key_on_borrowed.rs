use core::ffi::CStr;

use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Named<'a> {
    #[overlay(bits = 4)]
    name: &'a CStr,
}

fn main() {}
