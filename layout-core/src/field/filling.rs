//! The two ways to encode, as types, so that `encode` holds no code of `encode_filled`.

/// Whether the fields that the description determines are worked out.
pub trait Filling {
    /// They are.
    const FILLS: bool;
}

/// `encode` writes each field as it is stated.
pub enum Stated {}

/// `encode_filled`
pub enum Filled {}

impl Filling for Stated {
    const FILLS: bool = false;
}

impl Filling for Filled {
    const FILLS: bool = true;
}
