//! The walk through a variable record's parts, and `==` and `Hash` through it.
//!
//! The derive writes one function that walks two records side by side. `Hash` and the printers walk a
//! record beside itself.

use core::hash::Hasher;

use super::{Parsed, Wire};
use crate::bits::Declared;
use crate::layout::Place;
use crate::layout::mask::{Mask, windows};
use crate::layout::seen::Fields;
use crate::{ByteOrder, Endian, Overlay};

/// A record of variable size.
pub trait Variable: Wire + Overlay {
    /// Shows each run and each variable field of both records to the inspector, in order.
    fn walk<O: ByteOrder>(
        left: Parsed<'_, Self::Marks>,
        right: Parsed<'_, Self::Marks>,
        inspector: &mut impl Inspector,
    );
}

/// Two of a kind, each of which may be absent.
pub(crate) type Pair<'a, M> = (Option<Parsed<'a, M>>, Option<Parsed<'a, M>>);

/// Looks at the parts of two records.
pub trait Inspector {
    /// The fixed fields of one run of `T`.
    fn run<T: Overlay, O: ByteOrder>(&mut self, index: usize, left: &[u8], right: &[u8]);
    /// The variable field or tagged union at `P`.
    fn part<T: Wire, O: ByteOrder, P: Declared>(&mut self, pair: Pair<'_, T::Marks>);
}

const fn outer<T: Overlay, O: ByteOrder>() -> Place {
    Place::whole(0, Endian::of::<O>().is_big()).holding(T::LAYOUT)
}

fn masks<T: Overlay, O: ByteOrder>(index: usize, bytes: &[u8]) -> impl Iterator<Item = Mask> {
    windows(bytes).map(move |start| Mask::of_run(T::LAYOUT, index, outer::<T, O>(), bytes, start))
}

pub(crate) const fn fields_of_run<T: Overlay, O: ByteOrder>(run: usize, bytes: &[u8]) -> Fields<'_> {
    Fields { layout: T::LAYOUT, run, outer: outer::<T, O>(), bytes }
}

struct Equal(bool);

impl Inspector for Equal {
    fn run<T: Overlay, O: ByteOrder>(&mut self, index: usize, left: &[u8], right: &[u8]) {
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
    fn run<T: Overlay, O: ByteOrder>(&mut self, index: usize, bytes: &[u8], _: &[u8]) {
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
