use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(abi = c)]
struct Record<'a> {
    #[overlay(len = 1)]
    a: &'a [u8],
    b: u8,
}

fn main() {}
