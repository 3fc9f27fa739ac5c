//! What users store, and later releases must read: lock files, fingerprints and serialized values.
//!
//! Each folder of `data` was written by the commit that it is named for, with `cargo run --example write -- FOLDER`,
//! and is never rewritten.

pub mod layouts;

use std::fmt::Debug;

use layout_core::{BigEndian, FixedStr, Layout, LittleEndian, Ordered, Overlay};
use layouts::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The layouts of the lock file, which also holds those inside them.
pub const LOCKED: &[&Layout] = &[
    Twelve::LAYOUT,
    Line::LAYOUT,
    Long::LAYOUT,
    Widest::LAYOUT,
    Fields::LAYOUT,
    Sysv::LAYOUT,
    I386::LAYOUT,
    Aapcs::LAYOUT,
    Msvc::LAYOUT,
    Timer::LAYOUT,
    Sensor::LAYOUT,
    Descriptor::LAYOUT,
    Message::LAYOUT,
    Attribute::LAYOUT,
];

/// A line for each layout of fixed size: its name and fingerprint.
pub fn fingerprints() -> String {
    type BigPair = Ordered<Pair, BigEndian>;
    type LittlePair = Ordered<Pair, LittleEndian>;
    macro_rules! lines {
        ($($name:ident)*) => { [$(format!("{} {:#018x}\n", stringify!($name), $name::FINGERPRINT)),*].concat() };
    }
    lines!(
        Rights Closed Open Side Slope Port Status Twelve Line Long Widest Pair BigPair LittlePair Halves Body Command
        Fields Sysv I386 Aapcs Msvc Timer Sensor Descriptor
    )
}

/// The one call that a binary format gets for a value.
#[derive(Serialize, Deserialize)]
pub enum Binary {
    U8(u8),
    U16(u16),
    U32(u32),
    U64(u64),
    Bytes(Vec<u8>),
}

/// What is done with each sample. `binary` is `None` where `serde_test` has no token for it.
pub trait Visitor {
    fn readable<T: Serialize + DeserializeOwned + PartialEq + Debug>(
        &mut self,
        name: &str,
        value: T,
        binary: Option<Binary>,
    );
    fn write_only<T: Serialize>(&mut self, name: &str, value: T, binary: Option<Binary>);
}

/// Values of every type that has `Serialize`.
pub fn samples(visitor: &mut impl Visitor) {
    let bytes = |bytes: &[u8]| Some(Binary::Bytes(bytes.to_vec()));
    macro_rules! views {
        ($($name:literal $view:expr;)*) => {$(
            let view = $view;
            visitor.readable($name, view, bytes(view.as_bytes()));
        )*};
    }
    let counting = |index: usize| (index * 37 + 11) as u8;
    let fields = |byte: &dyn Fn(usize) -> u8| {
        FieldsView::from_bytes(std::array::from_fn(byte)).with_mark(*b"ST").with_command(CommandView::new())
    };

    visitor.readable("word", StatusBits::from_bits(0xA5), Some(Binary::U8(0xA5)));
    visitor.readable("word with an unknown value", StatusBits::from_bits(2), Some(Binary::U8(2)));
    visitor.readable("msb0 word", TwelveBits::from_bits(0x9DB), Some(Binary::U16(0x9DB)));
    visitor.readable("word in a word", LineBits::from_bits(0x5F_FE37), Some(Binary::U32(0x5F_FE37)));
    visitor.readable("word of 64 bits", LongBits::from_bits(u64::MAX >> 4), Some(Binary::U64(u64::MAX >> 4)));
    visitor.readable("word of 128 bits", WidestBits::from_bits(u128::MAX - 5), None);
    visitor.readable("text", FixedStr::<4>::new("ab"), bytes(b"ab\0\0"));
    views! {
        "big generic record" PairView::<BigEndian>::from_bytes([1, 2, 0xA3]);
        "little generic record" PairView::<LittleEndian>::from_bytes([1, 2, 0xA3]);
        "union" HalvesView::from_bytes([0x35, 0x12]);
        "unit variant" CommandView::from_bytes([0, 0, 0, 0]);
        "record variant" CommandView::from_bytes([1, 2, 3, 5]);
        "number variant" CommandView::from_bytes([1, 2, 0, 201]);
        "unknown variant" CommandView::from_bytes([1, 2, 3, 77]);
        "fields, new" FieldsView::new().with_name(FixedStr::new("eth0")).with_slope(Slope::Down).with_open(Open::One);
        "fields, counting" fields(&counting);
        "fields, all ones" fields(&|_| 0xFF);
        "sysv" SysvView::from_bytes(std::array::from_fn(counting));
        "i386" I386View::from_bytes(std::array::from_fn(counting));
        "aapcs" AapcsView::from_bytes(std::array::from_fn(counting));
        "msvc" MsvcView::from_bytes(std::array::from_fn(counting));
        "volatile record" DescriptorView::from_bytes(std::array::from_fn(counting));
    }

    let mut full = *b"\x01\x02op\0\x01\x21\0\x02\xFF\x12\x34me\0\0\x03\x44\0\x50\x01\xBB\x09";
    let (bare, nested) = (b"\0\x01\xFF\0\x07", b"\x0Al\x04na\0\x03?\x07\0\0\0");
    let message = Message::view(&full).expect("a whole message");
    visitor.write_only("variable record", message, bytes(&full));
    visitor.write_only("list of records", message.pairs(), None);
    visitor.write_only("list of numbers", message.ports(), None);
    visitor.write_only("variant", message.body(), None);
    visitor.write_only("absent parts", Message::view(bare).expect("a whole message"), bytes(bare));
    visitor.write_only("recursive record", Attribute::view(nested).expect("a whole attribute"), bytes(nested));
    let binary = bytes(&full);
    visitor.write_only("mutable record", Message::view_mut(&mut full).expect("a whole message"), binary);
}
