//! Finds the faults that lie where two features meet. A seed gives one description, and its inputs.
//!
//! | Module | Job | To add a feature |
//! |---|---|---|
//! | [`model`], [`expr`] | A description as data | Give it a case or a field |
//! | [`choose`] | Makes one from a seed | Choose it |
//! | `source` | Writes it as Rust, with the glue that calls its accessors | Spell it |
//! | `reference` | Reads bytes through it, bit by bit, with no code of the library | Read it as the manual says |
//! | `sample` | Makes bytes that it accepts, from the decisions that the reader notes | |
//! | [`check`] | Compares the library with the reader | |
//! | [`batch`] | Compiles and runs many | |
//!
//! Only the description and its glue are compiled for each seed. The program that holds them makes the model again from
//! the seed, and leaves the rest to this crate.

pub mod batch;
pub mod check;
pub mod choose;
pub mod expr;
pub mod glue;
pub mod model;
mod reference;
mod sample;
mod source;
pub mod tally;
