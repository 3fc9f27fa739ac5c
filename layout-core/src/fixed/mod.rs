//! What only views and words have.

pub(crate) mod aligned;
pub(crate) mod inspect;
pub(crate) mod transfer;
