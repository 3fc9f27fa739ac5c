//! The walk that prints a part of a variable record, and `Debug` through it.

use core::ffi::CStr;
use core::fmt::{self, Debug, DebugStruct, Formatter};
use core::marker::PhantomData;

use super::inspect::{Inspector, Pair, Variable, fields_of_run};
use super::list_wire::elements;
use super::{ListMarks, Parsed, Selection, Tagged, Visitor, Wire};
use crate::bits::Declared;
use crate::layout::Type;
use crate::layout::seen::{Seen, Shown};
use crate::{ByteOrder, Overlay};

/// Prints one part. [`Wire::print`] calls the function for its kind.
#[allow(missing_docs, reason = "each function is named after its kind of part")]
pub trait Printer {
    type Output;

    fn fixed(self, value: Shown<'_>) -> Self::Output;
    fn bytes(self, bytes: &[u8]) -> Self::Output;
    fn text(self, text: &CStr) -> Self::Output;
    fn list<T: Wire, O: ByteOrder>(self, list: Parsed<'_, ListMarks>) -> Self::Output;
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

    /// The elements of a list of `T`.
    pub(crate) fn elements(list: Parsed<'a, ListMarks>) -> impl Iterator<Item = Self> {
        elements::<T, O>(list).map(Self::new)
    }
}

struct Selected<'a, P>(Parsed<'a, Selection>, P);

impl<Out: Printer> Visitor for Selected<'_, Out> {
    type Output = Out::Output;

    fn variant<T: Wire, O: ByteOrder, P: Declared>(self, _: usize) -> Out::Output {
        let Some(payload) = self.0.payload::<T, O>() else { return self.unknown() };
        let is_unit = const { matches!(P::FIELD.ty, Type::Unit) };
        self.1.variant::<T, O>(const { P::FIELD.name }, (!is_unit).then(|| Printed::new(payload)))
    }

    fn unknown(self) -> Out::Output {
        self.1.unknown(self.0.marks.tag, self.0.bytes)
    }
}

/// `Wire::print`
pub fn print_union<T: Tagged, O: ByteOrder, P: Printer>(union: Parsed<'_, Selection>, printer: P) -> P::Output {
    T::visit::<O, _>(union.marks.tag, Selected(union, printer))
}

/// `Wire::print`
pub fn print_record<T: Variable, O: ByteOrder, P: Printer>(record: Parsed<'_, T::Marks>, printer: P) -> P::Output {
    printer.record::<T, O>(record)
}

impl<T: Wire, O: ByteOrder> Debug for Printed<'_, T, O> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.print(f)
    }
}

impl Printer for &mut Formatter<'_> {
    type Output = fmt::Result;

    fn fixed(self, value: Shown<'_>) -> fmt::Result {
        value.fmt(self)
    }

    fn bytes(self, bytes: &[u8]) -> fmt::Result {
        bytes.fmt(self)
    }

    fn text(self, text: &CStr) -> fmt::Result {
        text.fmt(self)
    }

    fn list<T: Wire, O: ByteOrder>(self, list: Parsed<'_, ListMarks>) -> fmt::Result {
        self.debug_list().entries(Printed::<T, O>::elements(list)).finish()
    }

    fn record<T: Variable, O: ByteOrder>(self, record: Parsed<'_, T::Marks>) -> fmt::Result {
        let mut out = self.debug_struct(T::LAYOUT.name);
        T::walk::<O>(record, record, &mut out);
        out.finish()
    }

    fn variant<T: Wire, O: ByteOrder>(self, name: &'static str, payload: Option<Printed<'_, T, O>>) -> fmt::Result {
        match payload {
            Some(payload) => self.debug_tuple(name).field(&payload).finish(),
            None => self.write_str(name),
        }
    }

    fn unknown(self, tag: i128, bytes: &[u8]) -> fmt::Result {
        Seen::Unknown(tag, bytes).fmt(self)
    }
}

impl Inspector for DebugStruct<'_, '_> {
    fn run<T: Overlay, O: ByteOrder>(&mut self, index: usize, bytes: &[u8], _: &[u8]) {
        fields_of_run::<T, O>(index, bytes).each(&mut |name, value| _ = self.field(name, &value));
    }

    fn part<T: Wire, O: ByteOrder, P: Declared>(&mut self, (part, _): Pair<'_, T::Marks>) {
        match part.map(Printed::<T, O>::new) {
            Some(present) if P::FIELD.when.is_none() => self.field(P::FIELD.name, &present),
            optional => self.field(P::FIELD.name, &optional),
        };
    }
}
