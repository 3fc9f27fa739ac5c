use layout_core::Overlay;

#[derive(Overlay)]
#[overlay(endian = big, zerocopy)]
struct Tag {
    id: u16,
}

fn main() {
    TagView::new().id();
}
