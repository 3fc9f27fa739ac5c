use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(len_prefix = i8)]
    a: &'a str,
}

fn main() {}
