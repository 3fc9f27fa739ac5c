//! Each feature of `layout-core`, against the crate that it is for. defmt's test is in `tests/defmt`.

mod bit_flags;
mod formats;
mod fuzzing;
mod narrow_ints;
mod serializing;
mod streams;
mod zero_copy;
