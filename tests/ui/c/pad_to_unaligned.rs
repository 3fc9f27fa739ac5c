use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(abi = sysv, pad_to = 6)]
struct Record {
    a: u32,
}

fn main() {}
