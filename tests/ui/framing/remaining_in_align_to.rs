use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(align_to = self.remaining(), len = 1)]
    a: &'a [u8],
}

fn main() {}
