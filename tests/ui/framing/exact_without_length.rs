use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    #[overlay(terminator = 0, exact)]
    a: &'a str,
}

fn main() {}
