use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big)]
struct Table<'a> {
    n: u8,
    #[overlay(count = n)]
    entries: &'a [u16],
    #[overlay(rest)]
    name: &'a str,
}

fn main() {}
