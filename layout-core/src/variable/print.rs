//! `Debug` for a variable record and its parts.

use core::ffi::CStr;
use core::fmt::{self, Debug, DebugStruct, Formatter};

use super::compare::fields_of_run;
use super::{Selection, Tagged, Visitor};
use crate::bits::Declared;
use crate::layout::Type;
use crate::reflect::seen::{Seen, Shown};
use crate::wire::{Inspector, Pair, Parsed, Printed, Printer, Variable, Wire, WireWith};
use crate::{ByteOrder, Error};

struct Selected<'a, G, P>(Parsed<'a, Selection<G>>, P);

impl<G: Copy, Out: Printer> Visitor<G> for Selected<'_, G, Out> {
    type Output = Out::Output;

    fn variant<T: WireWith<A>, O: ByteOrder, P: Declared, A: Copy>(
        self,
        _: usize,
        args: impl Fn(G) -> Result<A, Error>,
    ) -> Out::Output {
        let Some(payload) = self.0.payload::<T, O, A>(args) else { return self.unknown() };
        let is_unit = const { matches!(P::FIELD.ty, Type::Unit) };
        self.1.variant::<T, O>(const { P::FIELD.name }, (!is_unit).then(|| Printed::new(payload)))
    }

    fn unknown(self) -> Out::Output {
        self.1.unknown(self.0.marks.tag, self.0.bytes)
    }
}

/// `Wire::print`
pub fn print_union<T: Tagged, O: ByteOrder, P: Printer>(union: Parsed<'_, T::Marks>, printer: P) -> P::Output {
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

    fn string(self, text: &str) -> fmt::Result {
        text.fmt(self)
    }

    fn list<'a, T: Wire, O: ByteOrder>(self, elements: impl Iterator<Item = Printed<'a, T, O>>) -> fmt::Result {
        self.debug_list().entries(elements).finish()
    }

    fn record<T: Variable, O: ByteOrder>(self, record: Parsed<'_, T::Marks>) -> fmt::Result {
        let mut out = self.debug_struct(T::RECORD.name);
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
    fn run<T: Variable, O: ByteOrder>(&mut self, index: usize, bytes: &[u8], _: &[u8]) {
        fields_of_run::<T, O>(index, bytes).each(&mut |name, value| _ = self.field(name, &value));
    }

    fn part<T: Wire, O: ByteOrder, P: Declared>(&mut self, (part, _): Pair<'_, T::Marks>) {
        match part.map(Printed::<T, O>::new) {
            Some(present) if P::FIELD.when.is_none() => self.field(P::FIELD.name, &present),
            optional => self.field(P::FIELD.name, &optional),
        };
    }
}
