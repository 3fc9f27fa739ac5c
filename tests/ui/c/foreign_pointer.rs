use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(abi = i386)]
struct Record {
    a: usize,
    b: *const u8,
}

fn main() {}
