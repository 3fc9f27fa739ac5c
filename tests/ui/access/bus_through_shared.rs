use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers)]
struct Block {
    a: u32,
}

fn drive(block: &BlockRegs<layout_core::registers::Mock>) {
    let _ = block.a().read();
}

fn main() {}
