//! The public types that accessors take and return.

pub(crate) mod address;
pub(crate) mod aligned;
pub(crate) mod array;
pub(crate) mod fixed_str;
pub(crate) mod slot;
pub(crate) mod unknown;
