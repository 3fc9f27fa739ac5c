//! `Serialize`.

use core::ffi::CStr;

use serde_core::ser::{Serialize, SerializeMap, SerializeStruct, Serializer};

use super::format::is_csv;
use crate::bits::{self, AsLens, Declared};
use crate::cast::bytes_of;
use crate::field::{Field, Integer, Raw, Value};
use crate::fixed::inspect::Inspect;
use crate::layout::{Kind, Type};
use crate::reflect::seen::{Fields, Number, Seen, Shown};
use crate::variable::compare::fields_of_run;
use crate::wire::{Inspector, Pair, Parsed, Printed, Printer, Variable, Wire, WireWith};
use crate::{
    Address, Aligned, ArrayRef, ByteOrder, Far, FixedStr, List, ListRef, Owned, PackedRef, UnknownValue, View,
};

type Written<S> = Result<<S as Serializer>::Ok, <S as Serializer>::Error>;

/// Writes a view or a word.
pub fn serialize<K, T: Inspect<K>, S: Serializer>(value: &T, out: S) -> Written<S> {
    if out.is_human_readable() {
        return value.shown().seen().serialize(out);
    }
    if !matches!(T::LAYOUT.kind, Kind::Word { .. }) {
        return out.serialize_bytes(bytes_of(value));
    }
    let bits = bits::read(bytes_of(value), T::PLACE);
    match size_of::<T>() {
        1 => out.serialize_u8(bits as u8),
        2 => out.serialize_u16(bits as u16),
        4 => out.serialize_u32(bits as u32),
        8 => out.serialize_u64(bits as u64),
        _ => out.serialize_u128(bits),
    }
}

/// Writes a variable record.
pub fn serialize_record<T: Variable, O: ByteOrder, S: Serializer>(record: Parsed<'_, T::Marks>, out: S) -> Written<S> {
    if out.is_human_readable() { Out(out).record::<T, O>(record) } else { out.serialize_bytes(record.bytes) }
}

/// Writes a variant of a tagged union: its name, or a map from that to its payload.
pub fn variant<T: Serialize, S: Serializer>(name: &str, payload: Option<T>, out: S) -> Written<S> {
    match payload {
        Some(payload) => out.collect_map([(name, payload)]),
        None => out.serialize_str(name),
    }
}

/// Writes a tagged union in which no variant is selected.
pub fn unknown<S: Serializer>(bytes: &[u8], out: S) -> Written<S> {
    variant("Unknown", Some(bytes), out)
}

/// Writes a `FixedStr` as a string, unless that would lose bytes.
fn padded_text<S: Serializer>(bytes: &[u8], out: S) -> Written<S> {
    let (text, padding) = bytes.split_at(bytes.iter().position(|byte| *byte == 0).unwrap_or(bytes.len()));
    match core::str::from_utf8(text) {
        Ok(text) if padding.iter().all(|byte| *byte == 0) => out.serialize_str(text),
        _ => out.collect_seq(bytes),
    }
}

/// Many formats have no integer of more than 64 bits, so those are strings.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, out: S) -> Written<S> {
        match *self {
            Self::Unsigned(number) if number <= u64::MAX.into() => out.serialize_u64(number as u64),
            Self::Signed(number, _) if i64::try_from(number).is_ok() => out.serialize_i64(number as i64),
            _ => out.collect_str(&format_args!("{self:?}")),
        }
    }
}

impl Serialize for Seen<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Written<S> {
        match *self {
            Self::Unit => out.serialize_unit(),
            Self::Bool(bits @ ..=1) => out.serialize_bool(bits == 1),
            Self::Bool(bits) => out.serialize_u8(bits),
            Self::Number(number) | Self::Unnamed(_, number) => number.serialize(out),
            Self::F32(number) if number.is_finite() => out.serialize_f32(number),
            Self::F64(number) if number.is_finite() => out.serialize_f64(number),
            Self::F32(number) => out.collect_str(&format_args!("{:#x}", number.to_bits())),
            Self::F64(number) => out.collect_str(&format_args!("{:#x}", number.to_bits())),
            Self::Pointer(address) => out.serialize_u64(address as u64),
            Self::Named(name) | Self::Variant(name, Shown { ty: Type::Unit, .. }) => out.serialize_str(name),
            Self::Ipv4(address) => out.collect_str(&address),
            Self::Ipv6(address) => out.collect_str(&address),
            Self::Text(bytes) => padded_text(bytes, out),
            Self::Array(first, len) => out.collect_seq(first.elements(len)),
            Self::Fields(fields) if is_csv::<S>() => {
                let mut count = 0;
                fields.each(&mut |_, _| count += 1);
                let mut row = Entries(out.serialize_struct(fields.layout.name, count));
                fields.each(&mut |name, value| row.write(|row| row.serialize_field(name, &value)));
                row.0?.end()
            }
            Self::Fields(fields) => {
                let mut entries = Entries(out.serialize_map(None));
                entries.add_all(fields);
                entries.0?.end()
            }
            Self::Variant(name, payload) => variant(name, Some(payload.seen()), out),
            Self::UnknownBits(_, bits) => variant("Unknown", Some(Self::Number(Number::Unsigned(bits))), out),
            Self::Unknown(_, bytes) => unknown(bytes, out),
        }
    }
}

/// A map or a struct that has been started, or the first error.
struct Entries<M, E>(Result<M, E>);

impl<M, E> Entries<M, E> {
    fn write(&mut self, entry: impl FnOnce(&mut M) -> Result<(), E>) {
        if let Ok(Err(error)) = self.0.as_mut().map(entry) {
            self.0 = Err(error);
        }
    }
}

impl<M: SerializeMap> Entries<M, M::Error> {
    fn add(&mut self, name: &str, value: &impl Serialize) {
        self.write(|map| map.serialize_entry(name, value));
    }

    fn add_all(&mut self, fields: Fields<'_>) {
        fields.each(&mut |name, value| self.add(name, &value));
    }
}

impl<M: SerializeMap> Inspector for Entries<M, M::Error> {
    fn run<T: Variable, O: ByteOrder>(&mut self, index: usize, bytes: &[u8], _: &[u8]) {
        self.add_all(fields_of_run::<T, O>(index, bytes));
    }

    fn part<T: Wire, O: ByteOrder, P: Declared>(&mut self, (part, _): Pair<'_, T::Marks>) {
        match part.map(Printed::<T, O>::new) {
            Some(present) if P::FIELD.when.is_none() => self.add(P::FIELD.name, &present),
            optional => self.add(P::FIELD.name, &optional),
        }
    }
}

struct Out<S>(S);

impl<S: Serializer> Printer for Out<S> {
    type Output = Written<S>;

    fn fixed(self, value: Shown<'_>) -> Written<S> {
        value.seen().serialize(self.0)
    }

    fn bytes(self, bytes: &[u8]) -> Written<S> {
        self.0.collect_seq(bytes)
    }

    fn text(self, text: &CStr) -> Written<S> {
        padded_text(text.to_bytes(), self.0)
    }

    fn string(self, text: &str) -> Written<S> {
        self.0.serialize_str(text)
    }

    fn list<'a, T: Wire, O: ByteOrder>(self, elements: impl Iterator<Item = Printed<'a, T, O>>) -> Written<S> {
        self.0.collect_seq(elements)
    }

    fn record<T: Variable, O: ByteOrder>(self, record: Parsed<'_, T::Marks>) -> Written<S> {
        let mut entries = Entries(self.0.serialize_map(None));
        T::walk::<O>(record, record, &mut entries);
        entries.0?.end()
    }

    fn variant<T: Wire, O: ByteOrder>(self, name: &'static str, payload: Option<Printed<'_, T, O>>) -> Written<S> {
        variant(name, payload, self.0)
    }

    fn unknown(self, _: i128, bytes: &[u8]) -> Written<S> {
        unknown(bytes, self.0)
    }
}

/// Implements the trait with one expression.
macro_rules! serializes {
    ($([$($generics:tt)*] $ty:ty => |$this:ident, $out:ident| $body:expr;)*) => {$(
        impl<$($generics)*> Serialize for $ty {
            fn serialize<S: Serializer>(&self, $out: S) -> Written<S> {
                let $this = self;
                $body
            }
        }
    )*};
}

serializes! {
    [T: Wire, O: ByteOrder] Printed<'_, T, O> => |part, out| part.print(Out(out));
    [T: Field, O: ByteOrder] PackedRef<'_, T, O> => |list, out| {
        if out.is_human_readable() { list.print(Out(out)) } else { out.serialize_bytes(list.as_bytes()) }
    };
    [T] Far<T> => |_far, out| out.serialize_unit();
    [T: WireWith<A>, O: ByteOrder, A: Copy] ListRef<'_, T, O, A> => |list, out| {
        if out.is_human_readable() { list.print(Out(out)) } else { out.serialize_bytes(list.as_bytes()) }
    };
    ['a, T: Owned<'a> + Clone + Serialize] List<'a, T> => |list, out| out.collect_seq(list);
    [V: Value<Copied: Serialize>, const N: usize, P: AsLens] ArrayRef<'_, V, N, P> => |array, out| {
        out.collect_seq(array.copies())
    };
    [const N: usize] FixedStr<N> => |text, out| {
        if out.is_human_readable() { padded_text(bytes_of(text), out) } else { out.serialize_bytes(bytes_of(text)) }
    };
    [T] Address<T> => |address, out| address.get().serialize(out);
    [V: View + Serialize] Aligned<V> => |view, out| V::serialize(view, out);
}

impl<E: Value<Store: Integer>> Serialize for UnknownValue<E>
where
    Raw<E>: Serialize,
{
    fn serialize<S: Serializer>(&self, out: S) -> Written<S> {
        self.value().serialize(out)
    }
}
