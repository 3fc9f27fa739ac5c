//! Records of variable size, lists and tagged unions.

#[path = "../support/mod.rs"]
mod support;

mod encoding;
mod expressions;
mod formats;
mod interplay;
mod lengths;
mod lists;
mod named_variants;
mod netlink;
mod operands;
mod parameters;
mod properties;
mod tables;
mod tagged;
