use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, given = [n: u8])]
struct Inner<'a> {
    #[overlay(len = n)]
    a: &'a [u8],
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Record<'a> {
    n: u8,
    inner: Inner<'a>,
}

fn main() {}
