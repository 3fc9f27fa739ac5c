//! Lists: the owned `List`, and what its accessors lend.

mod borrowed;
mod field;
mod items;
mod iter;
mod owned;

pub use borrowed::{ListMut, ListRef};
pub use field::{Counted, ListCodec, NoOwnedForm, OwnedForm};
pub use items::{Held, Items};
pub use iter::{ListIter, ListIterMut};
pub(crate) use owned::Cursor;
pub use owned::{List, ListValues};
