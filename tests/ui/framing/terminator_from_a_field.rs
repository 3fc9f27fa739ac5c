use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    end: u8,
    #[overlay(terminator = end)]
    a: &'a str,
}

fn main() {}
