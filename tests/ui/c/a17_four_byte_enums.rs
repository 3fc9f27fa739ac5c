use layout_core::Overlay;

#[derive(Overlay)]
#[repr(u32)]
enum Side {
    Buy = b'B' as u32,
}

#[derive(Overlay)]
#[overlay(abi = sysv, size = 96)]
struct Order {
    text: [u8; 11 + 13 + 31 + 13 + 16],
    side: Side,
    hedge: Side,
    price: f64,
}

fn main() {}
