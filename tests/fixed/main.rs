//! Records, unions, words, enums and newtypes of fixed size.
//!
//! Bytes are written into buffers that are not zero, and compared with literal bytes, since a round
//! trip would hide mistakes that cancel.

#[path = "../support/mod.rs"]
mod support;

mod arrays;
mod bit_positions;
mod bitfields;
mod conversion;
mod enums;
mod field_types;
mod flatten;
mod owned;
mod parameters;
mod records;
mod scale;
mod soundness;
mod tagged_words;
mod unions;
