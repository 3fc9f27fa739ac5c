use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = generic)]
struct Sample {
    x: i16,
}

#[derive(Overlay)]
#[overlay(registers, addressing = byte)]
struct Inner {
    a: u8,
}

#[derive(Overlay)]
#[overlay(registers, addressing = byte)]
struct Keys {
    #[overlay(burst)]
    one: u32,
    #[overlay(burst, stride = 4)]
    spread: [u16; 2],
    #[overlay(fifo, default = 1)]
    queue: u8,
}

#[derive(Overlay)]
#[overlay(registers, addressing = byte)]
struct Types {
    #[overlay(fifo)]
    wide: u16,
    #[overlay(burst)]
    blocks: [Inner; 2],
    sample: Sample,
    #[overlay(burst)]
    none: [u8; 0],
    #[overlay(access = ro)]
    flush: (),
}

fn main() {}
