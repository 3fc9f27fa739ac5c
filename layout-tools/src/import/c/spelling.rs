//! How a C type is written in Rust.

use layout_core::__private::TrialUnit;

use super::emit::Source;
use super::place;
use super::typedefs::is_pointer_sized;
use crate::model::{Kind, Pointee, Type};

/// A type in Rust.
pub(super) struct Spelled {
    pub text: String,
    pub unit: TrialUnit,
    /// What the type is in C, if Rust has only its bytes.
    pub lost: Option<String>,
}

pub(super) fn integer(bits: u64, signed: bool) -> String {
    format!("{}{bits}", if signed { 'i' } else { 'u' })
}

pub(super) fn is_integer_width(bits: u64) -> bool {
    matches!(bits, 8 | 16 | 32 | 64 | 128)
}

impl Source<'_, '_> {
    pub(super) fn spell(&mut self, ty: &Type) -> Spelled {
        let plain = |text: String, unit: TrialUnit| Spelled { text, unit, lost: None };
        let number = |text: String, bits: u64| plain(text, TrialUnit::Number(bits / 8));
        match ty {
            Type::Int { bits, signed } | Type::Size { bits, signed } if is_integer_width(*bits) => {
                number(integer(*bits, *signed), *bits)
            }
            Type::Char { .. } if self.input.is_host() => number(self.uses("c_char"), 8),
            Type::Char { signed } => number(integer(8, *signed), 8),
            Type::Bool => number("bool".into(), 8),
            Type::Float(bits @ (32 | 64)) => number(format!("f{bits}"), *bits),
            Type::Pointer { bits, to } if self.input.is_host() && *bits == u64::from(usize::BITS) => {
                plain(self.pointer(to.as_deref()), TrialUnit::Pointer)
            }
            Type::Pointer { bits, .. } if is_integer_width(*bits) => number(integer(*bits, false), *bits),
            Type::Array(element, len @ 1..) if matches!(**element, Type::Char { .. }) => {
                plain(format!("{}<{len}>", self.uses("FixedStr")), TrialUnit::Aligned(1))
            }
            Type::Array(element, _) | Type::Flexible(element) => {
                let (inner, len) = (self.spell(element), if let Type::Array(_, len) = ty { *len } else { 0 });
                Spelled { text: format!("[{}; {len}]", inner.text), ..inner }
            }
            Type::Named(name) => self.named(name),
            _ => {
                let bits = self.input.model.bits_of(ty);
                let what = if matches!(ty, Type::Float(_)) { "float" } else { "type" };
                let lost = Some(format!("Rust has no counterpart of this {bits}-bit {what}"));
                Spelled { text: format!("[u8; {}]", bits / 8), unit: TrialUnit::Aligned(1), lost }
            }
        }
    }

    fn named(&mut self, name: &str) -> Spelled {
        let (own, ident) = (self.input.get(name), self.names.types.get(name).cloned());
        match (&own.aliased, ident) {
            (Some(behind), None) => match self.input.model.resolve(behind) {
                Type::Int { bits, signed }
                    if is_pointer_sized(name) && self.input.is_host() && *bits == u64::from(usize::BITS) =>
                {
                    Spelled {
                        text: if *signed { "isize" } else { "usize" }.into(),
                        unit: TrialUnit::Pointer,
                        lost: None,
                    }
                }
                _ => self.spell(behind),
            },
            (Some(behind), Some(text)) => Spelled { text, ..self.spell(behind) },
            (None, _) if own.kind == Kind::Enum && !is_integer_width(own.bits) => self.spell(&Type::Opaque(own.size())),
            (None, ident) => {
                let is_enum = own.kind == Kind::Enum;
                let unit =
                    if is_enum { TrialUnit::Number(own.size()) } else { TrialUnit::Aligned(place::align_of(own)) };
                Spelled { text: ident.unwrap_or_else(|| integer(own.bits, own.signed)), unit, lost: None }
            }
        }
    }

    /// A pointer to a record points to its view, which is what has C's layout.
    fn pointer(&mut self, to: Option<&Pointee>) -> String {
        let pointee = to.and_then(|to| to.ty.as_ref());
        let is_named = matches!(pointee, Some(Type::Named(_)));
        let target = match pointee.map(|ty| self.input.model.resolve(ty)) {
            Some(ty @ (Type::Int { .. } | Type::Char { .. } | Type::Float(_) | Type::Bool)) => {
                Some(self.spell(ty).text)
            }
            // A pointee is known only by its name, so one behind a typedef could lead back here.
            Some(Type::Pointer { .. }) if is_named => Some(format!("*mut {}", self.uses("c_void"))),
            Some(Type::Pointer { to, .. }) => Some(self.pointer(to.as_deref())),
            Some(Type::Named(name)) => self.view_of(name),
            _ => None,
        };
        let is_constant = to.is_some_and(|to| to.constant || to.ty.is_none());
        format!("*{} {}", if is_constant { "const" } else { "mut" }, target.unwrap_or_else(|| self.uses("c_void")))
    }

    fn view_of(&self, name: &str) -> Option<String> {
        let ident = self.names.types.get(name)?;
        (self.input.get(name).kind != Kind::Enum && self.input.tail(name).is_none()).then(|| format!("{ident}View"))
    }
}
