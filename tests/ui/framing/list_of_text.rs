use layout_core::Overlay;
use layout_core::List;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(count_prefix = u8)]
    a: List<'a, &'a str>,
}

fn main() {}
