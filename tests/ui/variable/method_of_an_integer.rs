use layout_core::Overlay;

#[derive(Overlay)]
struct Size(u8);

impl Size {
    fn abs(self) -> u8 {
        self.0 & 0x7F
    }
}

#[derive(Overlay)]
#[overlay(endian = big)]
struct Message {
    #[overlay(require = size.abs() > 0)]
    size: Size,
}

fn main() {}
