//! Records of variable size, and their parts: bytes, text, lists and tagged unions.

mod bytes;
pub(crate) mod compare;
mod list;
mod print;
mod reader;
mod tagged;
mod view;

pub use compare::{hash_record, same_record};
pub use list::*;
pub use print::{print_record, print_union};
pub use reader::Reader;
pub use tagged::*;
pub use view::{VariableView, VariableViewMut, parsed};
