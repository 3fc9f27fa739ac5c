use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u6)]
struct Jump {
    #[overlay(bits = 6)]
    target: u8,
}

#[derive(Overlay)]
#[overlay(tagged)]
enum Operands {
    #[overlay(tag = 4)]
    Jump(Jump),
}

#[derive(Overlay)]
#[overlay(word = u8)]
struct Narrow {
    #[overlay(bits = 3)]
    kind: u8,
    #[overlay(tag = kind)]
    operands: Operands,
}

#[derive(Overlay)]
#[overlay(word = u8)]
struct ShortTag {
    #[overlay(bits = 2)]
    kind: u8,
    #[overlay(tag = kind)]
    operands: Operands,
}

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Bytes {
    #[overlay(tag = 0)]
    Plain(u8),
}

#[derive(Overlay)]
#[overlay(word = u16)]
struct OfBytes {
    kind: u8,
    #[overlay(tag = kind)]
    body: Bytes,
}

fn main() {}
