use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(bits = 16)]
    a: f32,
}

fn main() {}
