use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Inner {
    a: u32,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    inner: Inner,
}

fn drive(block: &BlockRegs) {
    let _ = block.inner().a_mut();
}

fn main() {}
