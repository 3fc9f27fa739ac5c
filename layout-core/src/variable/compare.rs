//! `==` and `Hash` for a variable record.

use core::hash::Hasher;

use crate::bits::Declared;
use crate::layout::Place;
use crate::reflect::mask::{Mask, windows};
use crate::reflect::seen::Fields;
use crate::wire::{Inspector, Pair, Parsed, Variable, Wire};
use crate::{ByteOrder, Endian};

const fn outer<T: Variable, O: ByteOrder>() -> Place {
    Place::whole(0, Endian::of::<O>().is_big()).holding(T::RECORD)
}

fn masks<T: Variable, O: ByteOrder>(index: usize, bytes: &[u8]) -> impl Iterator<Item = Mask> {
    windows(bytes).map(move |start| Mask::of_run(T::RECORD, index, outer::<T, O>(), bytes, start))
}

pub(crate) const fn fields_of_run<T: Variable, O: ByteOrder>(run: usize, bytes: &[u8]) -> Fields<'_> {
    Fields { layout: T::RECORD, run, outer: outer::<T, O>(), bytes }
}

struct Equal(bool);

impl Inspector for Equal {
    fn run<T: Variable, O: ByteOrder>(&mut self, index: usize, left: &[u8], right: &[u8]) {
        self.0 = self.0 && masks::<T, O>(index, left).all(|mask| mask.same(left, right));
    }

    fn part<T: Wire, O: ByteOrder, P: Declared>(&mut self, pair: Pair<'_, T::Marks>) {
        self.0 = self.0
            && match pair {
                (Some(left), Some(right)) => T::same::<O>(left, right),
                (left, right) => left.is_none() && right.is_none(),
            };
    }
}

struct Digest<'a, H>(&'a mut H);

impl<H: Hasher> Inspector for Digest<'_, H> {
    fn run<T: Variable, O: ByteOrder>(&mut self, index: usize, bytes: &[u8], _: &[u8]) {
        masks::<T, O>(index, bytes).for_each(|mask| mask.hash(bytes, self.0));
    }

    fn part<T: Wire, O: ByteOrder, P: Declared>(&mut self, (part, _): Pair<'_, T::Marks>) {
        if let Some(part) = part {
            T::digest::<O>(part, self.0);
        }
    }
}

/// `PartialEq::eq`
pub fn same_record<T: Variable, O: ByteOrder>(left: Parsed<'_, T::Marks>, right: Parsed<'_, T::Marks>) -> bool {
    let mut equal = Equal(true);
    T::walk::<O>(left, right, &mut equal);
    equal.0
}

/// `Hash::hash`
pub fn hash_record<T: Variable, O: ByteOrder>(value: Parsed<'_, T::Marks>, state: &mut impl Hasher) {
    T::walk::<O>(value, value, &mut Digest(state));
}
