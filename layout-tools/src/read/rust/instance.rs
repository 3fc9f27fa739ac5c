//! Names an instance of a description by what its parameters stand for, as `Ring<8>`.
//!
//! The names come from the layouts, and not from `type_name`, whose text may change with the compiler.

use layout_core::layout::{Argument, Layout, Type};

/// How deep arguments are spelled. Only a type that passes a parameter on to itself goes further.
const DEPTH: usize = 12;

pub(super) fn name(layout: &Layout) -> String {
    instance(layout, DEPTH)
}

fn instance(layout: &Layout, depth: usize) -> String {
    let mut all = Vec::new();
    arguments(layout, true, depth, &mut all);
    if all.is_empty() { layout.name.to_owned() } else { format!("{}<{}>", layout.name, all.join(", ")) }
}

/// Adds the arguments of a layout. Of one that is not the instance's `own`, only the types that are not there yet.
fn arguments(layout: &Layout, own: bool, depth: usize, all: &mut Vec<String>) {
    let Some(depth) = depth.checked_sub(1) else { return };
    for argument in layout.arguments {
        let (text, may_repeat) = match argument {
            Argument::Number(number) if own => (number.to_string(), true),
            Argument::Type(ty) => (spell(ty, depth), own),
            Argument::Associated(name, ty) => (format!("{name} = {}", spell(ty, depth)), false),
            Argument::Within(ty) if is_ordered(ty) => (spell(ty, depth), false),
            Argument::Within(ty) => {
                innermost(ty).into_iter().for_each(|inner| arguments(inner, false, depth, all));
                continue;
            }
            _ => continue,
        };
        if may_repeat || !all.contains(&text) {
            all.push(text);
        }
    }
}

fn is_ordered(ty: &Type) -> bool {
    matches!(ty, Type::Ordered { .. })
        || matches!(ty, Type::Array { element, .. } | Type::List(element) if is_ordered(element))
}

fn innermost(ty: &Type) -> Option<&'static Layout> {
    match ty.leaf() {
        Type::Described(layout) => Some(layout),
        Type::Link(layout) => Some(layout()),
        Type::List(element) => innermost(element),
        _ => None,
    }
}

fn spell(ty: &Type, depth: usize) -> String {
    let sign = |signed: bool| if signed { 'i' } else { 'u' };
    match *ty {
        Type::Int { bits, signed } => format!("{}{bits}", sign(signed)),
        Type::Size { signed } => format!("{}size", sign(signed)),
        Type::Float { bits } => format!("f{bits}"),
        Type::Str { len } => format!("Str<{len}>"),
        Type::Ordered { ty, endian, .. } => {
            format!("{}{}", spell(ty, depth), if endian.is_big() { "be" } else { "le" })
        }
        Type::Array { element, len } => format!("[{}; {len}]", spell(element, depth)),
        Type::List(element) => format!("List<{}>", spell(element, depth)),
        Type::Described(layout) => instance(layout, depth),
        Type::Link(layout) => instance(layout(), depth),
        // The rest have no parts: `bool`, `ipv4`, `bytes`.
        ref plain => format!("{plain:?}").to_lowercase(),
    }
}
