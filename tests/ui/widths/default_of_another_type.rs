use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record {
    #[overlay(default = 1)]
    a: f32,
}

fn main() {}
