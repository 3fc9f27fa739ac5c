//! The placement engine: from what the attributes ask for to a [`Layout`].
//!
//! The derive cannot see into a field's type, so it lists [`Spec`]s and the compiler runs
//! [`Plan::new`] on them. That never fails: it notes each [`Fault`](fault::Fault) and carries on, and one small
//! const for each field reports them, so that one build shows every mistake where it was made.

mod abi;
pub(crate) mod check;
mod engine;
mod fault;
pub(crate) mod framing;
pub(crate) mod instance;
mod registers;
mod shape;
mod spec;
pub(crate) mod text;
mod trial;
pub(crate) mod values;
mod width;

pub use shape::Shape;
pub use spec::{Rules, Spec, after};
pub use trial::{Trial, TrialField, Unit};

use crate::layout::{FieldLayout, Layout};

/// The placed fields of one description, with the faults that were found.
pub struct Plan<S: ?Sized = [Spec]> {
    rules: Rules,
    specs: S,
}

impl Plan {
    /// The fields, of which there are `N`.
    #[must_use]
    pub const fn fields<const N: usize>(&self) -> [FieldLayout; N] {
        let (mut fields, mut index) = ([spec::BLANK_FIELD; N], 0);
        while index < N {
            fields[index] = self.specs[index].field;
            index += 1;
        }
        fields
    }

    /// The size in bytes of the fixed fields in the run of field `index`.
    #[must_use]
    pub const fn run_size(&self, index: usize) -> usize {
        self.specs[index].field.run_size
    }

    /// The finished layout, which keeps nothing of the plan alive.
    #[must_use]
    pub const fn layout(&self, fields: &'static [FieldLayout]) -> Layout {
        Layout { fields, ..self.rules.layout }
    }
}

/// Whether `view` has anything to check in a layout.
#[must_use]
pub const fn is_checked(layout: &Layout) -> bool {
    layout.facts.checked
}

/// No position or size in bits goes past this, so that none overflows a `usize` or a sum.
const MAX_BITS: u64 = if usize::BITS >= 64 { 1 << 50 } else { usize::MAX as u64 };

const fn max(a: u64, b: u64) -> u64 {
    if a > b { a } else { b }
}

const fn min(a: u64, b: u64) -> u64 {
    if a < b { a } else { b }
}

const fn round_up(value: u64, multiple: u64) -> u64 {
    value.div_ceil(multiple) * multiple
}
