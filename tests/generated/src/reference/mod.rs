//! A plain reader, written from the manual. It uses nothing of the library.
//!
//! It finds the address of each bit of each value, and notes every decision that the data made.

mod bits;
mod node;
pub mod place;
mod read;
mod scope;

pub use bits::{Bits, load, store};
pub use node::{Content, Member, Node};
pub use read::{Checks, MAX_DEPTH, Reader, Refusal};
pub use scope::{Decision, Goal, Source};
