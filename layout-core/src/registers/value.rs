//! The values that go in and out of a register.

use crate::NativeEndian;
use crate::field::{Field, Value};

/// What is written to a register of type `T`: the number, the enum, `FooBits` or `FooView`.
pub type Written<T> = <T as Field>::Value<NativeEndian>;

/// What is read from it. That is the same, but a `Result` for an enum that may meet an unknown number.
pub type Read<T> = <Written<T> as Value>::Copied;
