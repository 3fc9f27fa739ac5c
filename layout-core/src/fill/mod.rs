//! What `encode_filled` works out: lengths, flags, `magic` and checksums.

mod element;
mod length;
mod sum;
mod target;

pub use element::{Reads, ReadsFixed, ReadsNumber, ReadsOptional, ReadsOther, Sought};
pub use length::{Assigned, solve};
pub use sum::{Covered, builtin_checksum, check_sum, holds_checksum, is_right_sum, sum_fits, update_sum};
pub use target::{Unknown, fill_magic};
