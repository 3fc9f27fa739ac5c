use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers, addressing = index)]
struct Block {
    a: u16,
}

#[derive(Overlay)]
#[overlay(registers)]
struct Triple {
    #[overlay(bits = 24)]
    a: u32,
}

unsafe fn map(base: *mut u8) {
    let _ = unsafe { (BlockRegs::at(base), TripleRegs::at(base)) };
}

fn main() {}
