use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a, 'b> {
    #[overlay(len = 1)]
    a: &'a [u8],
    #[overlay(rest)]
    b: &'b [u8],
}

fn main() {}
