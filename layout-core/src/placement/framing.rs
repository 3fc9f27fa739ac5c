//! The rules for a field's [`Framing`] that need its type.
#![allow(missing_docs, reason = "each method is named after the attribute that it records")]

use super::shape::{Class, Want};
use super::text::fail_build;
use super::{Shape, values};
use crate::layout::width::fits;
use crate::layout::{
    Coding, Expr, Extent, FieldLayout, Framing, Layout, Parameter, Prefix, Sum, Target, Terminator, Type,
};

/// The most bytes in a terminator, which keeps the search for one linear.
pub(crate) const MAX_TERMINATOR: usize = 64;

macro_rules! builders {
    ($($name:ident($($arg:ident: $ty:ty),*) $field:ident = $value:expr;)*) => {
        #[doc(hidden)]
        impl Framing {$(
            #[must_use]
            pub const fn $name(self, $($arg: $ty),*) -> Self {
                Self { $field: $value, ..self }
            }
        )*}
    };
}

builders! {
    with_codec(coding: Coding) codec = Some(coding);
    with_terminator(end: Terminator) terminator = Some(end);
    with_until(condition: &'static Expr) until = Some(condition);
    with_tag(tag: &'static Expr) tag = Some(tag);
    with_align_to(multiple: &'static Expr) align_to = Some(multiple);
    with_peek() peek = true;
    with_exact() exact = true;
    with_boxed() boxed = true;
    with_bits(width: u64) bits = Some(width);
    with_args(all: &'static [(&'static str, Expr)]) args = all;
    with_names(all: &'static [(&'static [u8], i128)]) names = all;
    with_checksum(source: &'static str, builtin: fn() -> Option<&'static str>, first: Option<&'static str>, last: Option<&'static str>, verify: bool)
        checksum = Some(Sum { source, builtin, first, last, verify });
    with_remaining() reads_remaining = true;
    with_target(offset: &'static Expr, ty: fn() -> Type, extent: Extent, when: Option<&'static Expr>, shrink: bool)
        target = Some(Target { offset, ty, extent, when, shrink });
}

#[must_use]
pub const fn parameter(name: &'static str, ty: &'static str) -> Parameter {
    Parameter { name, ty }
}

impl Shape {
    /// The same, where the field and not the type says how wide a value is.
    pub(crate) const fn of_any_width(self) -> Self {
        Self { width: 0, ..self }
    }

    /// The same, for a type in which `view` has something to check.
    pub(crate) const fn checked(mut self) -> Self {
        self.facts.checked = true;
        self
    }

    /// The same, for a type that takes these values.
    #[must_use]
    pub const fn given(self, names: &'static str) -> Self {
        Self { wants: Some(Want::Values(names)), ..self }
    }

    pub(crate) const fn wanting(self, wants: Option<Want>) -> Self {
        Self { wants, ..self }
    }

    /// That of a tagged union of words, as a field of a record.
    #[must_use]
    pub const fn needing_order(name: &'static str) -> Self {
        Self { wants: Some(Want::Order(name)), ..Self::of(Type::Unit) }
    }

    /// Whether it is one integer, word, enum or `bool`.
    pub(crate) const fn is_integer(&self) -> bool {
        self.is_number() && !matches!(self.ty.leaf(), Type::Float { .. } | Type::Pointer)
    }
}

/// Reports a field that does not give its type what that needs.
#[track_caller]
pub(super) const fn check_given(field: &FieldLayout, shape: &Shape) {
    if let Some(Want::Order(name)) = shape.wants {
        fail_build!(
            "`{}` has no byte order, so only a word can hold it; for `{}`, add `endian = big` to the enum, or `little`, `native` or `generic`",
            Text(name),
            Text(field.name)
        );
    }
    if let (Some(Want::Values(names)), []) = (shape.wants, field.framing.args) {
        fail_build!(
            "the type of `{}` takes values from its parent; add `args = [{}]`, with `name = expression` for any that is no field here",
            Text(field.name),
            Text(names)
        );
    }
}

/// Reports a field that cannot hold its checksum.
#[track_caller]
pub const fn check_sum_field(layout: &Layout, index: usize) {
    let field = &layout.fields[index];
    let is_number = field.framing.codec.is_some() || matches!(field.ty.leaf(), Type::Int { signed: false, .. });
    let is_whole =
        field.bit_offset % 8 == 0 && field.bit_span % 8 == 0 && field.bit_span <= 512 && field.pieces.is_empty();
    if !(layout.facts.broken || is_number && is_whole && !matches!(field.ty, Type::Array { .. })) {
        fail_build!("`{}` cannot hold a checksum; make it an unsigned integer of whole bytes", Text(field.name));
    }
}

/// Reports the first thing that is wrong with the framing of a field, whose type or target has this shape.
#[track_caller]
pub const fn check_framing(layout: &Layout, index: usize, shape: &Shape) {
    if layout.facts.broken {
        return;
    }
    let field = &layout.fields[index];
    let (name, framing) = (field.name, field.framing);
    let extent = if let Some(target) = &framing.target { target.extent } else { field.extent };
    let (is_list, element) = if let Type::List(element) = shape.ty { (true, *element) } else { (false, shape.ty) };
    let element = Shape::of(element);
    if let Some(target) = &framing.target {
        check_given(field, shape);
        let is_bounded = target.shrink || !matches!(extent, Extent::Own);
        if framing.tag.is_some() && matches!(shape.class, Class::Variable) && !is_bounded {
            super::fault::Fault::NeedsExtent.report(field, layout);
        }
    }
    if let Extent::LenPrefix(Prefix::Coded(codec)) | Extent::CountPrefix(Prefix::Coded(codec)) = extent {
        if codec.fills {
            fail_build!(
                "`{}` fills a length, so it cannot be the prefix of `{}`; declare a field with `codec` and `len` before it",
                Text(codec.encoding.name()),
                Text(name)
            );
        }
    }
    match &framing.codec {
        Some(codec) if codec.fills && is_list => fail_build!(
            "`{}` fills a length, which the elements of `{}` lack; list a record that has a field with `codec` and `len`",
            Text(codec.encoding.name()),
            Text(name)
        ),
        Some(codec) if codec.fills && matches!(extent, Extent::Own) && framing.terminator.is_none() => fail_build!(
            "`{}` fills a length, but nothing says where `{}` ends; add `len = ...` or a `terminator`",
            Text(codec.encoding.name()),
            Text(name)
        ),
        _ => {}
    }
    if let Some(width) = framing.bits {
        check_bits(field, layout, &element, width, is_list);
    }
    if let Some(terminator) = framing.terminator {
        check_terminator(field, terminator, &element, is_list);
    }
}

#[track_caller]
const fn check_bits(field: &FieldLayout, layout: &Layout, element: &Shape, width: u64, is_list: bool) {
    use super::fault::Fault;
    let limit = element.width;
    let fault = match element.class {
        _ if !element.is_number() => fail_build!(
            "`bits` narrows a number, but `{}` holds none; remove it, or list a record that groups the bits",
            Text(field.name)
        ),
        _ if width == 0 => fail_build!("`{}` has no bits; give it a width", Text(field.name)),
        Class::Int | Class::Enum if width > limit => Fault::TooWide { width, limit },
        Class::Bool if width != 1 && width != 8 => Fault::BoolWidth { width },
        Class::Exact if width != limit => Fault::WrongWidth { width, own: limit },
        _ if width % 8 != 0 && !is_list && !field.framing.peek => Fault::PartBytes { width },
        _ if width % 8 != 0 && element.endian.is_some() => fail_build!(
            "the type of `{}` has its own byte order, which only whole bytes can; use a plain integer",
            Text(field.name)
        ),
        Class::Enum => match values::first_misfit(element.ty.leaf().layout().unwrap(), width) {
            Some(value) => Fault::NarrowEnum { width, value },
            None => return,
        },
        _ => return,
    };
    fault.report(field, layout);
}

#[track_caller]
const fn check_terminator(field: &FieldLayout, terminator: Terminator, element: &Shape, is_list: bool) {
    let (width, signed) = match field.framing.bits {
        _ if !is_list || !element.is_integer() => (8, false),
        Some(width) => (width, element.ty.is_signed()),
        None => (element.width, element.ty.is_signed()),
    };
    match terminator {
        Terminator::Bytes(bytes) if bytes.is_empty() || bytes.len() > MAX_TERMINATOR => fail_build!(
            "the terminator of `{}` has {} bytes; give it from 1 to {}",
            Text(field.name),
            Number(bytes.len() as u64),
            Number(MAX_TERMINATOR as u64)
        ),
        Terminator::Bytes(_) if field.framing.bits.is_some() => fail_build!(
            "the elements of `{}` have `bits`, so its terminator is one of them; write it as an integer",
            Text(field.name)
        ),
        Terminator::Number(number) if !fits(number, width as usize, signed) => fail_build!(
            "the terminator of `{}` is {}, which {} bits cannot hold; change it, or write its bytes as `b\"..\"`",
            Text(field.name),
            Signed(number),
            Number(width)
        ),
        _ => {}
    }
}
