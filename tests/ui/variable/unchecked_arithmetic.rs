use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Message<'a> {
    #[overlay(require = matches!(kind, 1 | 2 if words - 1 > 0))]
    kind: u8,
    words: u8,
    #[overlay(len = { let bytes = words * 4; bytes + 1 })]
    body: &'a [u8],
}

fn main() {}
