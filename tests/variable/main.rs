//! Records of variable size, lists and tagged unions.

#[path = "../support/mod.rs"]
mod support;

mod checksums;
mod codecs;
mod delimiters;
mod encoding;
mod expressions;
mod filling;
mod formats;
mod given;
mod heap;
mod interplay;
mod lengths;
mod lists;
mod named_variants;
mod netlink;
mod offsets;
mod operands;
mod parameters;
mod places;
mod positions;
mod properties;
mod selectors;
mod tables;
mod tagged;
mod widths;
