//! How a C type is written in Rust.

use layout_core::__private::TrialUnit;

use super::emit::Source;
use super::{Input, place};
use crate::model::{Endian, Kind, Pointee, Type};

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

/// Whether the name only states a width, as `uint32_t`, `__u8` and `__be16` do.
fn states_width(name: &str) -> bool {
    let name = name.trim_start_matches('_');
    let name = name.strip_suffix("_t").unwrap_or(name);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem != name && ["u", "s", "i", "int", "uint", "u_int", "be", "le"].contains(&stem)
}

fn is_pointer_sized(name: &str) -> bool {
    ["size_t", "ssize_t", "ptrdiff_t", "intptr_t", "uintptr_t"].contains(&name)
}

/// Whether a typedef is worth a `type` of its own. One of `void`, a function or an incomplete type is not.
pub(super) fn has_alias(input: &Input<'_>, name: &str) -> bool {
    let own = input.get(name);
    let Some(behind) = own.aliased.as_ref().map(|ty| input.model.resolve(ty)) else { return false };
    match behind {
        Type::Int { .. } => !states_width(name) && !is_pointer_sized(name),
        _ => own.bits != 0 || matches!(behind, Type::Named(_)),
    }
}

/// The order that a typedef such as `__le32` states, even where it is the target's own.
pub(super) fn stated_order(input: &Input<'_>, ty: &Type) -> Option<Endian> {
    let mut chain = std::iter::successors(ty.name(), |name| input.get(name).aliased.as_ref()?.name());
    chain.find_map(|name| match name {
        "__be16" | "__be32" | "__be64" => Some(Endian::Big),
        "__le16" | "__le32" | "__le64" => Some(Endian::Little),
        _ => None,
    })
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
