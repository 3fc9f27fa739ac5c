//! What every stage reports to.

use std::collections::HashSet;
use std::rc::Rc;

use crate::budget::Budget;
use crate::error::Result;
use crate::import::Warning;

/// The part that a warning names when it is about no peripheral.
pub(super) const WHOLE_FILE: &str = "the file";

/// The warnings, each once however often its part is derived from or repeated; and the work that is left.
pub(super) struct Log {
    pub budget: Rc<Budget>,
    pub warnings: Vec<Warning>,
    seen: HashSet<Warning>,
}

impl Log {
    pub(super) fn new(budget: &Rc<Budget>) -> Self {
        Self { budget: Rc::clone(budget), warnings: Vec::new(), seen: HashSet::new() }
    }

    /// Fails if the work on this peripheral used up the budget.
    pub(super) fn check(&self, peripheral: &str) -> Result<()> {
        let subject = format_args!("through <dim> and `derivedFrom`, the file, at `{}`,", peripheral.escape_debug());
        self.budget.check(subject, "select other peripherals with --peripheral")
    }

    pub(super) fn warn(&mut self, part: &str, message: impl AsRef<str>) {
        let warning = Warning::new(part, message.as_ref());
        if self.seen.insert(warning.clone()) {
            self.warnings.push(warning);
        }
    }
}
