use layout_core::Overlay;
use layout_core::assert_extends;

macro_rules! versions {
    ($($name:ident $order:ident { $($fields:tt)* })*) => {$(
        #[derive(Overlay)]
        #[overlay(endian = $order)]
        struct $name { $($fields)* }
    )*};
}

#[derive(Overlay)]
#[repr(u8)]
enum Both {
    Off,
    On,
}

#[derive(Overlay)]
#[repr(u8)]
enum One {
    Off,
}

versions! {
    V1 big { id: u16, mode: Both, list: [u8; 2], _spare: u8 }
    Removed big { other: u16 }
    Moved big { first: u8, id: u16 }
    Retyped big { id: i16 }
    Swapped little { id: u16 }
    Fewer big { id: u16, mode: One }
    Shorter big { id: u16, mode: Both, list: [u8; 1] }
    Smaller big { id: u16, mode: Both, list: [u8; 2] }
}

assert_extends!(Removed, V1);
assert_extends!(Moved, V1);
assert_extends!(Retyped, V1);
assert_extends!(Swapped, V1);
assert_extends!(Fewer, V1);
assert_extends!(Shorter, V1);
assert_extends!(Smaller, V1);

fn main() {}
