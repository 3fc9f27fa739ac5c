use layout_core::Overlay;

#[derive(Overlay)]
#[repr(C, align(8))]
struct Counter(u32);

#[derive(Overlay)]
#[repr(align(8))]
struct Stamp(u32);

#[derive(Overlay)]
#[repr(C)]
struct Event {
    kind: u8,
    stamp: Stamp,
}

fn main() {}
