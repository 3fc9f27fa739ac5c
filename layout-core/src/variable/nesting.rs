//! The limits that keep a record which holds itself from using much stack or time.

use crate::error::{Cause, Error, Label};

/// How deep lists may lie inside the elements of other lists.
///
/// Only a list lets a record hold itself, so this bounds the stack that any bytes can make `view`,
/// `decode` or `Debug` use. Deeper nesting is an error of the kind `TooDeep`.
pub const MAX_DEPTH: usize = 32;

/// How often an element may be passed to find the end of one record around it. A length that walks a
/// list a second time doubles that at each level, which would otherwise take exponential time.
pub(crate) const MAX_WALKS: u16 = 1024;

/// Where a value lies among the lists around it.
#[derive(Clone, Copy)]
pub struct Nesting {
    depth: u16,
    walks: u16,
}

impl Nesting {
    /// In no list.
    pub(super) const TOP: Self = Self { depth: 0, walks: 1 };

    /// That of a field which its record walks so many times.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn walked(self, times: u16) -> Self {
        Self { walks: self.walks.saturating_mul(times), ..self }
    }

    /// That of a list's elements.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn deeper(self, label: &'static Label) -> Result<Self, Error> {
        if self.depth as usize >= MAX_DEPTH {
            Err(Error::plain(label, Cause::TooDeep))
        } else if self.walks > MAX_WALKS {
            Err(Error::plain(label, Cause::TooManyWalks))
        } else {
            Ok(Self { depth: self.depth + 1, ..self })
        }
    }
}
