//! The walk through a variable record's parts, which `==`, `Hash` and the printers share.
//!
//! The derive writes one function that walks two records side by side. `Hash` and the printers walk a
//! record beside itself.

use core::ffi::CStr;
use core::marker::PhantomData;

use super::{Parsed, Wire};
use crate::ByteOrder;
use crate::bits::Declared;
use crate::layout::Layout;
use crate::reflect::seen::Shown;

/// A record of variable size.
pub trait Variable: Wire {
    /// Its layout.
    const RECORD: &'static Layout = Self::SHAPE.ty.layout().unwrap();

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
    fn run<T: Variable, O: ByteOrder>(&mut self, index: usize, left: &[u8], right: &[u8]);
    /// The variable field or tagged union at `P`.
    fn part<T: Wire, O: ByteOrder, P: Declared>(&mut self, pair: Pair<'_, T::Marks>);
}

/// Prints one part. [`Wire::print`] calls the function for its kind.
#[allow(missing_docs, reason = "each function is named after its kind of part")]
pub trait Printer {
    type Output;

    fn fixed(self, value: Shown<'_>) -> Self::Output;
    fn bytes(self, bytes: &[u8]) -> Self::Output;
    fn text(self, text: &CStr) -> Self::Output;
    fn string(self, text: &str) -> Self::Output;
    fn list<'a, T: Wire, O: ByteOrder>(self, elements: impl Iterator<Item = Printed<'a, T, O>>) -> Self::Output;
    fn record<T: Variable, O: ByteOrder>(self, record: Parsed<'_, T::Marks>) -> Self::Output;
    /// A variant of a tagged union, which has a payload unless it is a unit.
    fn variant<T: Wire, O: ByteOrder>(self, name: &'static str, payload: Option<Printed<'_, T, O>>) -> Self::Output;
    /// A tagged union in which no variant is selected, or the selected one does not fit.
    fn unknown(self, tag: i128, bytes: &[u8]) -> Self::Output;
}

/// A part, which each way of printing implements its trait for.
pub struct Printed<'a, T: Wire, O>(Parsed<'a, T::Marks>, PhantomData<O>);

impl<'a, T: Wire, O: ByteOrder> Printed<'a, T, O> {
    /// The part that `parse` found.
    pub const fn new(part: Parsed<'a, T::Marks>) -> Self {
        Self(part, PhantomData)
    }

    pub(crate) fn print<P: Printer>(&self, printer: P) -> P::Output {
        T::print::<O, P>(self.0, printer)
    }
}
