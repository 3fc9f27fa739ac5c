use layout_core::Overlay;
use layout_core::assert_same_layout;

#[repr(C)]
struct Plain {
    tv_sec: u32,
    tv_nsec: u32,
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Time {
    sec: u32,
    nsec: u16,
}

#[derive(Overlay)]
#[overlay(abi = sysv, packed)]
struct Packed {
    sec: u32,
    nsec: u32,
}

assert_same_layout!(Time, repr Plain, {
    sec: tv_sec,
    nsec: tv_nsec,
});
assert_same_layout!(Packed, repr Plain);

fn main() {}
