//! What every stage reports to.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::budget::Budget;
use crate::error::Result;
use crate::import::Warning;

/// The part that a warning names when it is about no peripheral.
pub(super) const WHOLE_FILE: &str = "the file";

/// The warnings, each once however often its part is repeated; and the work that is left.
pub(super) struct Log {
    pub budget: Rc<Budget>,
    pub warnings: Vec<Warning>,
    seen: HashSet<Warning>,
    /// For the path of each inherited part, the path at which the file defines it.
    origins: HashMap<String, String>,
}

impl Log {
    pub(super) fn new(budget: &Rc<Budget>) -> Self {
        Self { budget: Rc::clone(budget), warnings: Vec::new(), seen: HashSet::new(), origins: HashMap::new() }
    }

    /// Fails if the work on this peripheral used up the budget.
    pub(super) fn check(&self, peripheral: &str) -> Result<()> {
        let subject = format_args!("through <dim> and `derivedFrom`, the file, at `{}`,", peripheral.escape_debug());
        self.budget.check(subject, "select other peripherals with --peripheral")
    }

    pub(super) fn inherits(&mut self, part: &str, origin: &str) {
        if part != origin {
            self.origins.insert(part.to_owned(), origin.to_owned());
        }
    }

    /// The warnings, less those about an inherited part that are given for its original too.
    pub(super) fn finish(mut self) -> Vec<Warning> {
        self.warnings.retain(|Warning { part, message }| {
            let mut ends = [part.len()].into_iter().chain(part.rmatch_indices('.').map(|found| found.0));
            let original = ends.find_map(|end| Some(format!("{}{}", self.origins.get(&part[..end])?, &part[end..])));
            original.is_none_or(|original| {
                // Two parts may inherit from each other, and one warning must stay.
                self.origins.contains_key(&original) || !self.seen.contains(&Warning::new(&original, message))
            })
        });
        self.warnings
    }

    pub(super) fn warn(&mut self, part: &str, message: impl AsRef<str>) {
        let warning = Warning::new(part, message.as_ref());
        if self.seen.insert(warning.clone()) {
            self.warnings.push(warning);
        }
    }
}
