use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(len_prefix = u8, rest)]
    a: &'a str,
}

fn main() {}
