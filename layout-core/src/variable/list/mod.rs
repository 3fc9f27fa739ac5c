//! Lists: the owned `List`, and what its accessors lend.

mod borrowed;
mod field;
mod iter;
mod owned;

pub use borrowed::{ListMut, ListRef};
pub use field::{Counted, ListCodec, NoOwnedForm, OwnedForm};
pub use iter::{ListIter, ListIterMut};
pub use owned::{List, ListValues};
