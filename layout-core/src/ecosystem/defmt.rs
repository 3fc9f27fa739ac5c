//! `defmt::Format`.
//!
//! A view or word has one interned format string, so its names take no flash and are not sent. Only a
//! field whose type has no `Format`, and a variable record, are printed through their layout.
#![allow(clippy::if_same_then_else, reason = "it cannot tell two interned strings apart")]

use core::ffi::CStr;
use core::marker::PhantomData;

pub use ::defmt;
use defmt::{Format, Formatter, write};

use crate::bits::{self, AsLens, Declared};
use crate::error::Error;
use crate::field::{Field, Integer, Raw, Value};
use crate::layout::{FieldLayout, Kind, Layout, Type};
use crate::reflect::seen::{Fields, Number, Seen, Shown, scalar};
use crate::variable::compare::fields_of_run;
use crate::wire::{Inspector, Pair, Parsed, Printed, Printer, Variable, Wire, WireWith};
use crate::{
    Address, Aligned, ArrayRef, ByteOrder, Endian, ErrorKind, Far, FixedStr, List, ListRef, Owned, PackedRef,
    UnknownValue, View,
};

#[doc(hidden)]
#[macro_export]
macro_rules! __implement_defmt {
    (fixed [$($generics:tt)*] [$($clauses:tt)*] $ty:ty { $this:ident $text:tt $($name:ident($($argument:tt)*))* }) => {
        impl<$($generics)*> $crate::__private::log::defmt::Format for $ty where $($clauses)* {
            #[inline]
            #[allow(unused_imports)]
            fn format(&self, __f: $crate::__private::log::defmt::Formatter<'_>) {
                use $crate::__private::log::{ByFormat as _, ByLayout as _, defmt};
                let $this = self;
                match ($($($argument)*,)*) {
                    ($($name,)*) => {
                        // defmt's macro names these as if nothing could shadow them.
                        use $crate::__private::primitive::{bool, u8, u16, u32};
                        defmt::write!(__f, $text $(, $name)*);
                    }
                }
            }
        }
    };
    (variable [$($generics:tt)*] [$($clauses:tt)*] $ty:ty { $item:ty, $order:ty }) => {
        impl<$($generics)*> $crate::__private::log::defmt::Format for $ty where $($clauses)* {
            #[inline]
            fn format(&self, __f: $crate::__private::log::defmt::Formatter<'_>) {
                let __record = $crate::__private::parsed(self, self.marks);
                $crate::__private::print_record::<$item, $order, _>(__record, __f);
            }
        }
    };
    (tagged [$($generics:tt)*] [$($clauses:tt)*] $ty:ty { $unknown:ident $rest:ident [$($unit:ident $unit_name:tt)*] [$($holder:ident $name:tt $payload:ty,)*] }) => {
        impl<$($generics)*> $crate::__private::log::defmt::Format for $ty
        where
            $(for<'__x> $payload: $crate::__private::log::defmt::Format,)*
            $($clauses)*
        {
            #[inline]
            fn format(&self, __f: $crate::__private::log::defmt::Formatter<'_>) {
                match self {
                    $(Self::$unit => $crate::__private::log::variant::<()>(__f, $unit_name, $crate::__private::None),)*
                    $(Self::$holder(__payload) => {
                        $crate::__private::log::variant(__f, $name, $crate::__private::Some(__payload))
                    })*
                    Self::$unknown { tag: __tag, $rest: __rest } => $crate::__private::log::Rest::unknown(*__rest, *__tag, __f),
                }
            }
        }
    };
}

/// What the getter of the field at `P` returns, and the bytes that hold the field.
///
/// `(&probe).logged()` is the value where that has `Format`, and otherwise the bytes.
pub struct Probe<'a, P, T>(T, Stored<'a, P>);

impl<'a, P, T> Probe<'a, P, T> {
    /// Pairs the two.
    #[inline]
    pub const fn new(value: T, bytes: &'a [u8]) -> Self {
        Self(value, Stored(bytes, PhantomData))
    }
}

#[allow(missing_docs, reason = "see `Probe`")]
pub trait ByFormat<T> {
    fn logged(&self) -> &T;
}

impl<P, T: Format> ByFormat<T> for Probe<'_, P, T> {
    #[inline]
    fn logged(&self) -> &T {
        &self.0
    }
}

#[allow(missing_docs, reason = "see `Probe`")]
pub trait ByLayout<T> {
    fn logged(&self) -> T;
}

impl<'a, P, T> ByLayout<Stored<'a, P>> for &Probe<'a, P, T> {
    #[inline]
    fn logged(&self) -> Stored<'a, P> {
        Stored(self.1.0, PhantomData)
    }
}

/// The field at `P` in these bytes.
pub struct Stored<'a, P>(pub &'a [u8], pub PhantomData<P>);

impl<P: Declared> Format for Stored<'_, P> {
    fn format(&self, f: Formatter<'_>) {
        // A copy of the type links its own table, and not that of the record around it.
        let (ty, bytes) = (&const { P::FIELD.ty }, self.0);
        if const { P::FIELD.tag.is_some() || P::FIELD.framing.codec.is_some() } {
            Fields { layout: P::OWNER, run: 0, outer: P::OUTER, bytes }.of(P::FIELD).format(f);
        } else if const {
            !P::FIELD.pieces.is_empty()
                || matches!(P::FIELD.ty, Type::Described(Layout { kind: Kind::Enum { .. }, .. }))
        } {
            scalar(
                ty,
                bits::read_field(bytes, P::OUTER, &const { FieldLayout { ty: Type::Unit, ..*P::FIELD } }),
                P::PLACE.width,
            )
            .format(f);
        } else {
            Shown { ty, bytes, place: P::PLACE }.seen().format(f);
        }
    }
}

impl Format for Number {
    fn format(&self, f: Formatter<'_>) {
        // Most numbers are small, and each byte is sent.
        match *self {
            Self::Unsigned(number @ ..=0xFF) => write!(f, "{=u8}", number as u8),
            Self::Unsigned(number @ ..=0xFFFF_FFFF) => write!(f, "{=u32}", number as u32),
            Self::Unsigned(number) => write!(f, "{=u128}", number),
            Self::Signed(number @ -0x8000_0000..=0x7FFF_FFFF, _) => write!(f, "{=i32}", number as i32),
            Self::Signed(number, _) => write!(f, "{=i128}", number),
        }
    }
}

/// What a tagged union holds where no variant is selected.
pub trait Rest {
    /// Logs it, with the tag.
    fn unknown(self, tag: i128, f: Formatter<'_>);
}

impl Rest for &[u8] {
    fn unknown(self, tag: i128, f: Formatter<'_>) {
        f.unknown(tag, self);
    }
}

impl Rest for u128 {
    fn unknown(self, tag: i128, f: Formatter<'_>) {
        write!(f, "Unknown {{ tag: {}, bits: {} }}", Number::Signed(tag, 128), Number::Unsigned(self));
    }
}

impl Format for Seen<'_> {
    fn format(&self, f: Formatter<'_>) {
        match *self {
            Self::Unit => write!(f, "()"),
            Self::Bool(bits) => write!(f, "{=bool}", bits != 0),
            Self::Number(number) => number.format(f),
            Self::F32(number) => write!(f, "{=f32}", number),
            Self::F64(number) => write!(f, "{=f64}", number),
            Self::Pointer(address) => write!(f, "{=usize:#x}", address),
            Self::Named(name) | Self::Variant(name, Shown { ty: Type::Unit, .. }) => variant::<()>(f, name, None),
            Self::Unnamed(name, number) => variant(f, name, Some(number)),
            Self::Ipv4(address) => write!(f, "{}", address),
            Self::Ipv6(address) => write!(f, "{}", address),
            Self::Text(bytes) => text(f, bytes),
            Self::Array(first, len) => list(f, first.elements(len)),
            Self::Fields(fields) => {
                let mut out = Entries::start(f, fields.layout.name);
                fields.each(&mut |name, value| out.add(name, value));
                write!(f, " }}");
            }
            Self::Variant(name, payload) => variant(f, name, Some(payload.seen())),
            Self::UnknownBits(tag, bits) => bits.unknown(tag, f),
            Self::Unknown(tag, bytes) => f.unknown(tag, bytes),
        }
    }
}

/// Prints the bytes before the first NUL.
fn text(f: Formatter<'_>, bytes: &[u8]) {
    write!(f, "{=[u8]:a}", bytes.split(|byte| *byte == 0).next().unwrap_or_default());
}

fn list(f: Formatter<'_>, elements: impl Iterator<Item: Format>) {
    write!(f, "[");
    for (index, element) in elements.enumerate() {
        if index == 0 { write!(f, "{}", element) } else { write!(f, ", {}", element) }
    }
    write!(f, "]");
}

/// Prints an enum's variant.
pub fn variant<T: Format>(f: Formatter<'_>, name: &str, payload: Option<T>) {
    match payload {
        Some(payload) => write!(f, "{=str}({})", name, payload),
        None => write!(f, "{=str}", name),
    }
}

/// The fields of a struct that has been started.
struct Entries<'a> {
    f: Formatter<'a>,
    is_first: bool,
}

impl<'a> Entries<'a> {
    fn start(f: Formatter<'a>, name: &str) -> Self {
        write!(f, "{=str} {{", name);
        Self { f, is_first: true }
    }

    fn add(&mut self, name: &str, value: impl Format) {
        if core::mem::take(&mut self.is_first) {
            write!(self.f, " {=str}: {}", name, value);
        } else {
            write!(self.f, ", {=str}: {}", name, value);
        }
    }
}

impl Inspector for Entries<'_> {
    fn run<T: Variable, O: ByteOrder>(&mut self, index: usize, bytes: &[u8], _: &[u8]) {
        fields_of_run::<T, O>(index, bytes).each(&mut |name, value| self.add(name, value));
    }

    fn part<T: Wire, O: ByteOrder, P: Declared>(&mut self, (part, _): Pair<'_, T::Marks>) {
        match part.map(Printed::<T, O>::new) {
            Some(present) if P::FIELD.when.is_none() => self.add(P::FIELD.name, present),
            optional => self.add(P::FIELD.name, optional),
        }
    }
}

impl Printer for Formatter<'_> {
    type Output = ();

    fn fixed(self, value: Shown<'_>) {
        value.seen().format(self);
    }

    fn bytes(self, bytes: &[u8]) {
        write!(self, "{=[u8]}", bytes);
    }

    fn text(self, bytes: &CStr) {
        text(self, bytes.to_bytes());
    }

    fn string(self, text: &str) {
        write!(self, "\"{=str}\"", text);
    }

    fn list<'a, T: Wire, O: ByteOrder>(self, elements: impl Iterator<Item = Printed<'a, T, O>>) {
        list(self, elements);
    }

    fn record<T: Variable, O: ByteOrder>(self, record: Parsed<'_, T::Marks>) {
        T::walk::<O>(record, record, &mut Entries::start(self, T::RECORD.name));
        write!(self, " }}");
    }

    fn variant<T: Wire, O: ByteOrder>(self, name: &'static str, payload: Option<Printed<'_, T, O>>) {
        variant(self, name, payload);
    }

    fn unknown(self, tag: i128, bytes: &[u8]) {
        write!(self, "Unknown {{ tag: {}, bytes: {=[u8]} }}", Number::Signed(tag, 128), bytes);
    }
}

/// Implements the trait with one expression.
macro_rules! formats {
    ($([$($generics:tt)*] $ty:ty => |$this:ident, $f:ident| $body:expr;)*) => {$(
        impl<$($generics)*> Format for $ty {
            fn format(&self, $f: Formatter<'_>) {
                let $this = self;
                $body
            }
        }
    )*};
}

formats! {
    [T: Wire, O: ByteOrder] Printed<'_, T, O> => |part, f| part.print(f);
    [T: Field, O: ByteOrder] PackedRef<'_, T, O> => |elements, f| elements.print(f);
    [T] Far<T> => |_far, f| write!(f, "Far");
    [T: WireWith<A>, O: ByteOrder, A: Copy] ListRef<'_, T, O, A> => |elements, f| elements.print(f);
    ['a, T: Owned<'a> + Clone + Format] List<'a, T> => |elements, f| list(f, elements.iter());
    [V: Value<Copied: Format>, const N: usize, P: AsLens] ArrayRef<'_, V, N, P> => |array, f| list(f, array.copies());
    [const N: usize] FixedStr<N> => |bytes, f| text(f, bytes.as_bytes());
    [T] Address<T> => |address, f| write!(f, "{=usize:#x}", address.get());
    [V: View + Format] Aligned<V> => |view, f| write!(f, "{}", **view);
    [] Endian => |order, f| if order.is_big() { write!(f, "Big") } else { write!(f, "Little") };
    [] ErrorKind => |kind, f| write!(f, "{}", defmt::Debug2Format(kind));
    [] Error => |error, f| write!(f, "{}", defmt::Display2Format(error));
}

impl<E: Value<Store: Integer>> Format for UnknownValue<E>
where
    Raw<E>: Format,
{
    fn format(&self, f: Formatter<'_>) {
        write!(f, "UnknownValue({})", self.value());
    }
}

#[cfg(feature = "embedded-hal")]
impl<E: Format> Format for crate::registers::BusError<E> {
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::Bus(error) => write!(f, "Bus({})", error),
            Self::Address(address) => write!(f, "Address({=u32:#x})", address),
            Self::TooLong { len, max } => write!(f, "TooLong {{ len: {=usize}, max: {=usize} }}", len, max),
        }
    }
}
