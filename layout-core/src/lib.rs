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
//! attribute, and the features: `arbitrary`, `arbitrary-int`, `bitflags`, `defmt`, `embedded-hal`,
//! `embedded-hal-async`, `serde`, `std` and `zerocopy`.
#![no_std]
#![deny(unsafe_code)]

#[cfg(feature = "std")]
extern crate std;

mod assert;
mod at;
mod bits;
#[allow(unsafe_code)]
mod cast;
mod ecosystem;
mod error;
mod field;
#[cfg(feature = "std")]
pub mod io;
pub mod layout;
mod order;
mod overlay;
mod place;
pub mod registers;
mod transfer;
mod types;
mod variable;
mod view;

pub use error::{Error, ErrorKind};
pub use layout::Layout;
pub use layout_derive::Overlay;
pub use order::{ByteOrder, Endian, Ordered};
pub use overlay::{FixedRecord, Mut, Overlay, Record, Records, Ref};
pub use types::address::Address;
pub use types::aligned::Aligned;
pub use types::array::{ArrayIter, ArrayMut, ArrayRef};
pub use types::fixed_str::FixedStr;
pub use types::slot::Slot;
pub use types::unknown::UnknownValue;
pub use variable::list::{List, ListValues};
pub use variable::list_iter::{ListIter, ListIterMut};
pub use variable::list_ref::{ListMut, ListRef};
pub use variable::{MAX_DEPTH, Owned};
pub use view::{VariableView, VariableViewMut, View, Word};
pub use zerocopy;
pub use zerocopy::byteorder::{
    BigEndian, F32, F64, I16, I32, I64, I128, Isize, LittleEndian, NativeEndian, NetworkEndian, U16, U32, U64, U128,
    Usize,
};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
