//! The checks of `view`, for a value that serde or a fuzzer has made.

use crate::field::Nested;
use crate::fixed::inspect::Inspect;
use crate::{Error, View, Word};

/// A view or a word that has come from outside, and must pass the checks of `view`.
pub trait Verify<K>: Inspect<K> + Default {
    /// Checks every `magic` and `require`.
    fn verify(&self) -> Result<(), Error>;
}

impl<V: View> Verify<Nested> for V {
    fn verify(&self) -> Result<(), Error> {
        self.check()
    }
}

impl<W: Word> Verify<()> for W {
    fn verify(&self) -> Result<(), Error> {
        self.check()
    }
}
