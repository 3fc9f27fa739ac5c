use layout_core::Overlay;

#[derive(Overlay)]
struct Record {
    a: u16,
}

fn main() {}
