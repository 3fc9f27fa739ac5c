//! Zero-copy accessors for binary layouts, with offsets that the compiler checks.
//!
//! [`#[derive(Overlay)]`](macro@Overlay) describes some bytes, and the trait [`Overlay`](trait@Overlay) reads them.
//!
//! ```
//! use layout_core::Overlay;
//!
//! #[derive(Overlay)]
//! #[overlay(endian = big, size = 4)]
//! struct Header {
//!     #[overlay(bits = 4, magic = 1)]
//!     version: u8,
//!     #[overlay(bits = 12)]
//!     flags: u16,
//!     #[overlay(assert_offset = 2)]
//!     length: u16,
//! }
//!
//! let mut bytes = [0x10, 0x02, 0x01, 0x00];
//! let header = Header::view_mut(&mut bytes)?;
//! assert_eq!((header.flags(), header.length()), (2, 256));
//! header.set_flags(0xABC);
//! assert_eq!(bytes, [0x1A, 0xBC, 0x01, 0x00]);
//! # Ok::<(), layout_core::Error>(())
//! ```
//!
//! | Written as | Is | Generates |
//! |---|---|---|
//! | `struct` | a record | `FooView` (a [`View`]), or if it is variable `FooRef` and `FooMut` |
//! | `union` | members that all start at 0 | `FooView` |
//! | `struct` with `word = uN` | the bits of one integer | `FooBits` (a [`Word`]) |
//! | `enum` | named values, or with `tagged` a union chosen by a tag | conversions, or `FooRef` and `FooMut` |
//! | `struct` with `registers` | a device's [`registers`] | `FooRegs` |
//!
//! The `docs` folder, in the repository and in this crate's package, has the guide, the reference of every
//! attribute, and the features: `alloc`, `arbitrary`, `arbitrary-int`, `bitflags`, `crc`, `defmt`, `embedded-hal`,
//! `embedded-hal-async`, `serde`, `std` and `zerocopy`.
#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[macro_use(folded)]
extern crate layout_derive;
#[cfg(feature = "std")]
extern crate std;

// The layers, lowest first. Each uses only those before it.

// Bytes, byte orders and errors.
#[allow(unsafe_code)]
mod cast;
mod error;
mod limits;
mod order;

// A description as plain data.
pub mod layout;

// From attributes to a layout.
mod placement;

// The bits at a place, and then any bytes by their layout.
mod bits;

mod reflect;

// Encodings of numbers, and checksums.
pub mod checksum;
pub mod codec;

// The types that a field can have, and the arithmetic on their values.
mod field;

mod expr;

// What is read from the front of a buffer, and then the public traits.
mod wire;

mod record;

// These stand side by side.
mod assert;
mod fixed;
pub mod registers;
mod variable;

// The keys that delimit and encode variable fields, and what `encode_filled` works out.
mod framing;

mod fill;

// The features.
mod ecosystem;
#[cfg(feature = "std")]
pub mod io;

pub use error::{Error, ErrorKind};
pub use field::IntegerField;
pub use field::address::Address;
pub use field::array::{ArrayIter, ArrayMut, ArrayRef};
pub use field::fixed_str::FixedStr;
pub use field::slot::Slot;
pub use field::unknown::UnknownValue;
pub use fixed::aligned::Aligned;
pub use framing::{Coded, Far, FarRef, PackedIter, PackedMut, PackedRef, Unordered, With};
pub use layout::Layout;
pub use layout_derive::Overlay;
pub use limits::MAX_DEPTH;
pub use order::{ByteOrder, Endian};
pub use record::{
    CodedField, FixedField, FixedRecord, Mut, Ordered, Overlay, Record, Records, Ref, VariableField, View, Word,
};
pub use variable::{
    List, ListIter, ListIterMut, ListMut, ListRef, ListValues, TaggedField, VariableView, VariableViewMut,
};
pub use wire::{Args, Owned};
pub use zerocopy;
pub use zerocopy::byteorder::{
    BigEndian, F32, F64, I16, I32, I64, I128, Isize, LittleEndian, NativeEndian, NetworkEndian, U16, U32, U64, U128,
    Usize,
};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
