use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(registers, addressing = byte, set_offset = 0x10)]
struct OnBus {
    a: u8,
}

#[derive(Overlay)]
#[overlay(registers, set_offset = 2)]
struct Misaligned {
    a: u32,
}

#[derive(Overlay)]
#[overlay(registers, set_offset = 4, toggle_offset = 4)]
struct Same {
    a: u32,
}

#[derive(Overlay)]
#[overlay(registers, clear_offset = 0xFFFF_FFFC_u32)]
struct TooFar {
    a: u32,
}

fn main() {}
