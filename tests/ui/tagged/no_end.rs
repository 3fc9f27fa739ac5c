use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(tagged, endian = big)]
enum Body<'a> {
    #[overlay(tag = 1)]
    Bytes(&'a [u8]),
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    kind: u8,
    #[overlay(tag = kind)]
    body: Body<'a>,
}

fn main() {}
