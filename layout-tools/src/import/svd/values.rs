//! A field's type: an enum where its values have names, and otherwise a number.

use std::collections::HashMap;

use svd_parser::svd::EnumeratedValue;

use super::tree::Head;
use super::types::{Definition, Type, Types, Variant, integer_bits};
use super::{Log, naming};
use crate::import::doc;
use crate::import::names::{Case, Scope};

pub(super) fn number(bits: u64) -> Type {
    if bits == 1 { Type::Bool } else { Type::Integer(integer_bits(bits)) }
}

/// Whether the name only spells the value, as `10` does for 2 or for 10.
fn is_numeral(named: &EnumeratedValue) -> bool {
    let (digits, radixes) = named.name.strip_prefix("0x").map_or((&*named.name, [2, 10]), |digits| (digits, [16; 2]));
    named.value.is_some_and(|value| radixes.into_iter().any(|radix| u64::from_str_radix(digits, radix) == Ok(value)))
}

fn description(named: &EnumeratedValue) -> String {
    let text = doc::description(named.description.as_deref().unwrap_or_default());
    if text.is_empty() { doc::code(&named.name) } else { text }
}

/// The type for a field of `bits` with these values. Those that make no enum go into the field's notes.
pub(super) fn shape(
    head: &mut Head<'_>,
    bits: u64,
    values: &[&EnumeratedValue],
    types: &mut Types,
    log: &mut Log,
) -> Type {
    if values.iter().all(|named| is_numeral(named)) {
        let described = values.iter().filter(|named| named.description.is_some());
        head.notes.extend(described.map(|named| format!("{}: {}", named.value.unwrap_or(0), description(named))));
        return number(bits);
    }
    let (mut scope, mut variants, mut other) = (Scope::default(), Vec::<Variant>::new(), None);
    let mut positions = HashMap::<u64, usize>::new();
    for named in values {
        let part = format!("{}.{}", head.part, named.name);
        match named.value {
            None if named.is_default() && other.is_none() => other = Some((named, part)),
            None => log.warn(&part, "has no value; left out"),
            Some(value) if u128::from(value) >> bits != 0 => {
                log.warn(
                    &part,
                    format!(
                        "is {value}, which does not fit in the field's {}; left out",
                        crate::text::counted(bits, "bit")
                    ),
                );
            }
            Some(value) => match positions.get(&value).map(|position| &mut variants[*position]) {
                Some(first) => {
                    log.warn(&part, format!("is {value}, as `{}` is; only that variant's docs name it", first.ident));
                    let text = doc::description(named.description.as_deref().unwrap_or_default());
                    first.doc.push(format!("Also {}. {text}", doc::code(&named.name)));
                }
                None => {
                    let ident = naming::claim(&mut scope, &named.name, Case::Camel, &[], &part, log);
                    positions.insert(value, variants.len());
                    variants.push(Variant { doc: vec![description(named)], ident, value, is_other: false });
                }
            },
        }
    }
    let is_exhaustive = variants.len() as u128 == 1 << bits;
    match other {
        Some((_, part)) if is_exhaustive => {
            log.warn(&part, "stands for the other values, but there are none; left out")
        }
        Some((named, _)) if variants.is_empty() => head.notes.push(format!("Any value: {}", description(named))),
        Some((named, part)) => {
            // Rust gives this variant a discriminant too, and the one after the last may be taken or too large.
            let value = (0..).find(|free| !positions.contains_key(free)).unwrap_or(0);
            let ident = naming::claim(&mut scope, &named.name, Case::Camel, &[], &part, log);
            variants.push(Variant { doc: vec![description(named)], ident, value, is_other: true });
        }
        None => {}
    }
    if variants.is_empty() {
        return number(bits);
    }
    Type::Defined(types.add(Definition::Enum { bits, is_exhaustive, variants }), head.stem.clone())
}
