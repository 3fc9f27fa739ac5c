//! Records of variable size, and their parts: bytes, text, lists and tagged unions.

mod bytes;
pub(crate) mod compare;
mod list;
mod print;
mod reader;
mod tagged;
mod tagged_word;
mod view;

pub use compare::{hash_record, same_record};
pub use list::*;
pub use print::{print_record, print_union};
pub use reader::{Reader, now, placed};
pub use tagged::*;
pub use tagged_word::*;
pub use view::{VariableView, VariableViewMut, parsed};
