use layout_core::{List, Overlay};

#[derive(Overlay)]
#[overlay(endian = little)]
struct Table<'a> {
    #[overlay(rest, bits = 12)]
    entries: List<'a, u16>,
}

fn main() {}
