use layout_core::{List, Overlay, assert_extends, assert_same_layout};

macro_rules! records {
    ($($name:ident $($life:lifetime)? in $order:ident { $($fields:tt)* })*) => {$(
        #[derive(Overlay)]
        #[overlay(endian = $order)]
        struct $name $(<$life>)? { $($fields)* }
    )*};
}

records! {
    Small in big { a: u8 }
    Large in big { a: u8, b: u8 }
    WithSmall in big { n: u8, #[overlay(when = n == 1)] part: Option<Small>, last: u8 }
    WithLarge in big { n: u8, #[overlay(when = n == 1)] part: Option<Large>, last: u8 }
    WhenTwo in big { n: u8, #[overlay(when = n == 2)] part: Option<Small>, last: u8 }
    Aligned in big { n: u8, #[overlay(when = n == 1)] part: Option<Small>, #[overlay(align = 4)] last: u8 }
    BigList 'a in big { n: u8, #[overlay(count = n)] all: List<'a, u16> }
    LittleList 'a in little { n: u8, #[overlay(count = n)] all: List<'a, u16> }
    Measured 'a in big { n: u8, #[overlay(len = n)] all: List<'a, u16> }
    BigPieces in big { #[overlay(bits = [0..4, 12..16])] a: u8 }
    LittlePieces in little { #[overlay(bits = [0..4, 12..16])] a: u8 }
    BigNibbles in big { #[overlay(bits = 4)] a: u8, #[overlay(bits = 4)] b: u8 }
    LittleNibbles in little { #[overlay(bits = 4)] a: u8, #[overlay(bits = 4)] b: u8 }
    Spread in big { #[overlay(stride = 2)] a: [u8; 2] }
    Packed in big { a: [u8; 2], b: u16 }
}

assert_extends!(WithLarge, WithSmall);
assert_extends!(WhenTwo, WithSmall);
assert_extends!(Aligned, WithSmall);
assert_extends!(LittleList<'_>, BigList<'_>);
assert_extends!(Measured<'_>, BigList<'_>);
assert_extends!(LittlePieces, BigPieces);
assert_same_layout!(BigNibbles, LittleNibbles, { a });
assert_same_layout!(Spread, Packed, { a });

fn main() {}
