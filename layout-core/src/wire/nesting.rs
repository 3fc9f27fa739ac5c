//! The limits that keep a record which holds itself from using much stack or time.

use crate::error::{Cause, Error, Label};
use crate::limits::{MAX_DEPTH, MAX_WALKS};

/// Where a value lies among the lists around it.
#[derive(Clone, Copy)]
pub struct Nesting {
    depth: u16,
    walks: u16,
}

impl Nesting {
    /// In no list.
    pub(crate) const TOP: Self = Self { depth: 0, walks: 1 };

    /// That of a field which its record walks so many times.
    #[folded]
    pub(crate) const fn walked(self, times: u16) -> Self {
        Self { walks: self.walks.saturating_mul(times), ..self }
    }

    /// That of a list's elements.
    #[folded]
    pub(crate) const fn deeper(self, label: &'static Label) -> Result<Self, Error> {
        if self.depth as usize >= MAX_DEPTH {
            Err(Error::plain(label, Cause::TooDeep))
        } else if self.walks > MAX_WALKS {
            Err(Error::plain(label, Cause::TooManyWalks))
        } else {
            Ok(Self { depth: self.depth + 1, ..self })
        }
    }
}
