//! Writing a whole array, or a `default`, in const code.

use super::Lens;
use crate::cast::{copy, many_mut};
use crate::layout::Constant;
use crate::layout::constant::Repr;

impl Constant<'_> {
    /// Stores the value at `at`, where the outermost elements hold `step` leaves each.
    #[folded]
    pub(crate) const fn store(&self, bytes: &mut [u8], at: &Lens, step: usize) {
        let (memory, leaf) = match self.0 {
            Repr::Untyped(number) => return at.write(bytes, number as u128),
            Repr::Memory(memory, leaf) => (memory, leaf),
        };
        let mut index = 0;
        while index * leaf.size < memory.len() {
            let at = at.leaf(index, step);
            if leaf.number {
                at.write(bytes, Lens::unnamed(leaf.row()).element(index, 1).read(memory, leaf.signed));
            } else {
                copy(many_mut(bytes, at.offset(), leaf.size), memory, index * leaf.size);
            }
            index += 1;
        }
    }
}
