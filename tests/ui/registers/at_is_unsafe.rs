use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    a: u16,
}

fn map(base: *mut u8) -> BlockRegs {
    BlockRegs::at(base)
}

fn main() {}
