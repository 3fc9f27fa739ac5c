//! Decodes a number with the library's own codec.

use crate::model::Codec;

/// The number at the front of the bytes and how many it takes, or why there is none.
pub(super) fn decode(codec: &Codec, _bytes: &[u8]) -> Result<(i128, u64), String> {
    Err(format!("has the codec `{}`, which only the Rust compiler can run", codec.name))
}
