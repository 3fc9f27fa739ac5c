//! Zero-copy accessors for binary layouts, with offsets that the compiler checks.
#![no_std]
#![deny(unsafe_code)]

mod assert;
mod bits;
#[allow(unsafe_code)]
mod cast;
mod error;
mod field;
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
pub use variable::MAX_DEPTH;
pub use variable::list::{List, ListValues};
pub use variable::list_ref::{ListIter, ListIterMut, ListMut, ListRef};
pub use view::{VariableView, VariableViewMut, View, Word};
pub use zerocopy;
pub use zerocopy::byteorder::{
    BigEndian, F32, F64, I16, I32, I64, I128, Isize, LittleEndian, NativeEndian, NetworkEndian, U16, U32, U64, U128,
    Usize,
};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
