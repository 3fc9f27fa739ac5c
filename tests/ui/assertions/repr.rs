use layout_core::assert_layout;

#[repr(C)]
struct Plain {
    a: u8,
    b: u32,
}

assert_layout!(repr Plain, size = 5, { b: 1 });

fn main() {}
