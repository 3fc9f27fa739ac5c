// The registers of MESS, written by `overlay import` from its SVD file.

/// `FIELDS`
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod fields {
    use layout_core::Overlay;

    /// The address of `FIELDS`.
    pub const BASE: usize = 0x0000_1000;

    /// The registers of `FIELDS`.
    #[derive(Overlay)]
    #[overlay(registers, size = 0x0C)]
    pub struct Fields {
        /// `BITS`
        #[overlay(at = 0x00)]
        pub bits: Bits,
        /// `VALUES`
        #[overlay(at = 0x04)]
        pub values: Values,
        /// `DEBUG`
        #[overlay(at = 0x08)]
        pub debug: DebugValue,
    }

    /// The fields of `BITS`.
    #[derive(Overlay)]
    #[overlay(word = u16, default = 0x2345)]
    pub struct Bits {
        /// `LOW`
        #[overlay(bits = 0..=3)]
        pub low: u8,
        /// `MIDDLE`
        #[overlay(bits = 2..=5, alias)]
        pub middle: u8,
        /// `BACKWARDS`
        #[overlay(bits = 6..=7)]
        pub backwards: u8,
        /// `PAIR0`
        #[overlay(bit = 9)]
        pub pair0: bool,
        /// `TOP`
        #[overlay(bits = 12..=15)]
        pub top: u8,
    }

    /// The fields of `VALUES`.
    #[derive(Overlay)]
    #[overlay(word = u32)]
    pub struct Values {
        /// `SIZE`
        #[overlay(bits = 0..=2)]
        pub size: ValuesSize,
        /// `LATCH`
        #[overlay(bit = 3, access = ro)]
        pub latch: bool,
        /// `WIPE`
        ///
        /// Any write clears it.
        #[overlay(bit = 4, access = ro)]
        pub wipe: bool,
    }

    /// The values of `VALUES.SIZE`.
    #[derive(Overlay, Clone, Copy, Debug, PartialEq, Eq)]
    #[overlay(bits = 3)]
    pub enum ValuesSize {
        /// `8_BITS`
        ///
        /// Also `BYTE`.
        N8Bits = 0,
        /// `SELF`
        Self_ = 1,
        /// `SPARE`
        Spare = 2,
        /// `SPARE`
        Spare2 = 3,
        /// `16MHz`
        N16MHz = 4,
    }

    /// The fields of `DEBUG`.
    #[derive(Overlay)]
    #[overlay(word = u32)]
    pub struct DebugValue {
        /// `ON`
        #[overlay(bit = 0)]
        pub on: bool,
    }
}

/// See \[RM0090\] and \[this\](page.html), \<b>not\</b> `https://example.com/a_b.` \`\`\` panic!("a
/// doctest"); \`\`\`
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod names {
    use layout_core::Overlay;

    /// The address of `NAMES`.
    pub const BASE: usize = 0x0000_2000;

    /// The registers of `NAMES`.
    #[derive(Overlay)]
    #[overlay(registers, size = 0x18)]
    pub struct Names {
        /// 1\. \*Not\* a list
        #[overlay(at = 0x00)]
        pub names: NamesValue,
        /// `OVERLAY`
        #[overlay(at = 0x04)]
        pub overlay: OverlayValue,
        /// `NAMES_REGS`
        #[overlay(at = 0x08)]
        pub names_regs: NamesRegsValue,
        /// `AT`
        #[overlay(at = 0x0C)]
        pub at_2: u32,
        /// `IN`
        #[overlay(at = 0x10)]
        pub r#in: u32,
        /// `IN`
        #[overlay(at = 0x14)]
        pub in_2: u32,
    }

    /// The fields of `NAMES`.
    #[derive(Overlay)]
    #[overlay(word = u32)]
    pub struct NamesValue {
        /// `32KHZ`
        #[overlay(bit = 0)]
        pub n32khz: bool,
        /// `TYPE`
        #[overlay(bit = 1)]
        pub r#type: bool,
        /// `SELF`
        #[overlay(bit = 2)]
        pub self_: bool,
        /// `NEW`
        #[overlay(bit = 3)]
        pub new_2: bool,
        /// `X`
        #[overlay(bit = 4)]
        pub x: bool,
        /// `X`
        #[overlay(bit = 5)]
        pub x_2: bool,
        /// `SET_X`
        #[overlay(bit = 6)]
        pub set_x_3: bool,
        /// `_HIDDEN`
        #[overlay(bit = 7)]
        pub hidden: bool,
        /// `µs`
        #[overlay(bit = 8)]
        pub s: bool,
    }

    /// The fields of `OVERLAY`.
    #[derive(Overlay)]
    #[overlay(word = u32)]
    pub struct OverlayValue {
        /// `A`
        #[overlay(bit = 0)]
        pub a: bool,
    }

    /// The fields of `NAMES_REGS`.
    #[derive(Overlay)]
    #[overlay(word = u32)]
    pub struct NamesRegsValue {
        /// `B`
        #[overlay(bit = 0)]
        pub b: bool,
    }
}

/// `PLACES`
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod places {
    use layout_core::Overlay;

    /// The address of `PLACES`.
    pub const BASE: usize = 0x0000_3000;

    /// The registers of `PLACES`.
    #[derive(Overlay)]
    #[overlay(registers, size = 0x54)]
    pub struct Places {
        /// `FIRST`
        #[overlay(at = 0x00)]
        pub first: u32,
        /// `SECOND`
        #[overlay(at = 0x02, alias)]
        pub second: u16,
        /// `ODD_SIZE`
        #[overlay(at = 0x04)]
        pub odd_size: u32,
        /// `NARROW`
        #[overlay(at = 0x0A)]
        pub narrow: Narrow,
        /// `PLAIN`
        #[overlay(at = 0x20)]
        pub plain: [u32; 2],
        /// `ORPHAN`
        #[overlay(at = 0x28)]
        pub orphan: u32,
        /// `SHIFTED_DATA`
        #[overlay(at = 0x30)]
        pub shifted_data: u32,
        /// `OUTER`
        #[overlay(at = 0x50)]
        pub outer: Outer,
    }

    /// The fields of `NARROW`.
    #[derive(Overlay)]
    #[overlay(word = u16)]
    pub struct Narrow {
        /// `A`
        #[overlay(bits = 0..=7)]
        pub a: u8,
    }

    /// The registers of `OUTER`.
    #[derive(Overlay)]
    #[overlay(registers, size = 0x04)]
    pub struct Outer {
        /// `DATA`
        #[overlay(at = 0x00)]
        pub data: u32,
    }
}

/// `MOD`
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod r#mod {
    use layout_core::Overlay;

    /// The address of `MOD`.
    pub const BASE: usize = 0x0000_4C00;

    /// The registers of `MOD`.
    #[derive(Overlay)]
    #[overlay(registers, size = 0x08)]
    pub struct Mod {
        /// `BEFORE`
        #[overlay(at = 0x04)]
        pub before: u32,
    }
}

/// `PLACES`
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod places_2 {
    pub use super::places::*;

    /// The address of `PLACES`.
    pub const BASE: usize = 0x0000_6002;

    pub use super::places::{Places, PlacesParts, PlacesRegs};
}

/// `EGG`
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod egg {
    /// The address of `EGG`.
    pub const BASE: usize = 0x0000_7000;
}

/// `HEN`
#[allow(dead_code, unused_imports, clippy::enum_variant_names)]
pub mod hen {
    /// The address of `HEN`.
    pub const BASE: usize = 0x0000_8000;
}

/// The numbers of the interrupts.
#[allow(dead_code)]
pub mod interrupts {
    /// `1WIRE`
    pub const N1WIRE: u32 = 1;
    /// `1WIRE`
    pub const N1WIRE_2: u32 = 2;
}
