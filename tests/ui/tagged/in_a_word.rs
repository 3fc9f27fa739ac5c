use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(word = u6)]
struct Jump {
    #[overlay(bits = 6)]
    target: u8,
}

#[derive(Overlay)]
#[overlay(tagged)]
enum Number {
    #[overlay(tag = 0)]
    Plain(u8),
}

#[derive(Overlay)]
#[overlay(tagged)]
enum Ordered {
    #[overlay(tag = 0, endian = big)]
    Jump(Jump),
}

#[derive(Overlay)]
#[overlay(tagged)]
enum Operands {
    #[overlay(tag = 0)]
    Jump(Jump),
}

#[derive(Overlay)]
#[overlay(word = u8)]
struct Split {
    #[overlay(bits = 2)]
    kind: u8,
    #[overlay(tag = kind, bits = [2..5, 5..8])]
    operands: Operands,
}

#[derive(Overlay)]
#[overlay(word = u8)]
struct Open<T> {
    #[overlay(bits = 2)]
    kind: u8,
    #[overlay(tag = kind)]
    operands: T,
}

fn main() {}
