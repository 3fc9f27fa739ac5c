//! A bound on the work that a small input can ask for.
//!
//! Types that hold each other twice over, or lists of lists, describe exponentially many parts in a few lines. So
//! whatever expands them pays as it goes, and turns back once the budget is spent. Its caller then calls
//! [`Budget::check`], and throws away what was made.

use std::cell::Cell;

use crate::error::{Result, bail};

/// The parts that any input may expand to.
const BASE: u64 = 1 << 16;
/// The parts that each field or value of a model adds to that.
const PER_FIELD: u64 = 256;
/// How many bytes of text, or steps of a search, cost as much as one part.
const PART: u64 = 128;

pub(crate) struct Budget {
    parts: u64,
    /// In bytes or steps.
    spent: Cell<u64>,
}

impl Budget {
    /// Allows this many parts beyond those that any input may have.
    pub fn new(more: u64) -> Self {
        Self { parts: BASE.saturating_add(more), spent: Cell::new(0) }
    }

    /// For a report on types that declare this many fields and values.
    pub fn for_fields(fields: usize) -> Self {
        Self::new(PER_FIELD.saturating_mul(fields as u64))
    }

    /// Pays for one part with this many bytes of text, and returns whether the work may go on.
    pub fn part(&self, text: usize) -> bool {
        self.steps(text.saturating_add(PART as usize))
    }

    /// Pays for this many cheap steps, and returns whether the work may go on.
    pub fn steps(&self, steps: usize) -> bool {
        self.spent.set(self.spent.get().saturating_add(steps as u64));
        !self.is_spent()
    }

    pub fn is_spent(&self) -> bool {
        self.spent.get() / PART > self.parts
    }

    /// Fails if the work on `subject` had to turn back.
    pub fn check(&self, subject: impl std::fmt::Display, remedy: &str) -> Result<()> {
        if self.is_spent() {
            bail!("{subject} expands to more than {} parts, the limit for an input of its size; {remedy}", self.parts);
        }
        Ok(())
    }
}
