use layout_core::Overlay;

#[derive(Overlay)]
#[repr(C, align(8))]
struct Counter(u32);

#[derive(Overlay)]
#[repr(u8, align(4))]
enum Kind {
    One = 1,
}

#[derive(Overlay)]
#[repr(C, packed)]
struct Stamp(u32);

#[derive(Overlay)]
#[repr(C)]
struct Event {
    kind: u8,
    stamp: Stamp,
}

fn main() {}
