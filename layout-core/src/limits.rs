//! How far a record that holds itself may go.

/// How deep lists may lie inside the elements of other lists.
///
/// Only a list lets a record hold itself, so this bounds the stack that any bytes can make `view`,
/// `decode` or `Debug` use. Deeper nesting is an error of the kind `TooDeep`.
pub const MAX_DEPTH: usize = 32;

/// How often an element may be passed to find the end of one record around it. A length that walks a
/// list a second time doubles that at each level, which would otherwise take exponential time.
pub(crate) const MAX_WALKS: u16 = 1024;
