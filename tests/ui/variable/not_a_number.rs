use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    scale: f32,
    #[overlay(len = scale)]
    a: &'a [u8],
}

fn main() {}
