//! The checks of `view`, for a value that serde or a fuzzer has made.

use crate::bits::Lens;
use crate::cast::bytes_of;
use crate::field::{Field, Nested};
use crate::fixed::inspect::Inspect;
use crate::record::{label_of, place_of, word_lens};
use crate::{Error, NativeEndian, View, Word};

/// A view or a word that has come from outside, and must pass the checks of `view`.
pub trait Verify<K>: Inspect<K> + Default {
    /// Checks every `magic` and `require`.
    fn verify(&self) -> Result<(), Error>;
}

impl<V: View<Item: Field>> Verify<Nested> for V {
    fn verify(&self) -> Result<(), Error> {
        let at = Lens::exact(place_of::<V>(), label_of::<V::Item>());
        V::Item::verify::<V::Order>(bytes_of(self), &at)
    }
}

impl<W: Word<Item: Field>> Verify<()> for W {
    fn verify(&self) -> Result<(), Error> {
        W::Item::verify::<NativeEndian>(bytes_of(self), word_lens::<W>())
    }
}
