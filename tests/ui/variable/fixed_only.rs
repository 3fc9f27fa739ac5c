use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, pad_to = 8)]
struct Record<'a> {
    #[overlay(rest)]
    a: &'a [u8],
}

fn main() {}
