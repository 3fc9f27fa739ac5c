use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(terminator = b"")]
    a: &'a str,
}

fn main() {}
