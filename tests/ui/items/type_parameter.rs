use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<T> {
    a: T,
}

fn main() {}
