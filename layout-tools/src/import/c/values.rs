//! Writes an enum, or the constants of one that has no name.

use std::collections::HashMap;

use super::emit::{Source, c_name};
use super::spelling::{integer, is_integer_width};
use crate::import::doc;
use crate::import::names::{Case, Scope};
use crate::import::writer::hex;
use crate::model::Definition;

/// The constants of `Overlay`, which one of the enum's own would hide.
const TAKEN: &[&str] = &["SIZE", "ALIGN", "LAYOUT", "FINGERPRINT"];

fn literal(value: i128) -> String {
    u64::try_from(value).ok().filter(|value| *value >= 0x1000).map_or_else(|| value.to_string(), |value| hex(value, 4))
}

/// The length of the words that start every name, as `COLOUR_` does, if a letter follows them in each.
fn shared_prefix(values: &[(String, i128)]) -> usize {
    // `__COLOUR_MAX` belongs with `COLOUR_RED`.
    let names: Vec<_> = values.iter().map(|value| value.0.trim_start_matches('_')).collect();
    let [first, _, ..] = names[..] else { return 0 };
    let is_shared = |end: &usize| {
        names
            .iter()
            .all(|name| name.strip_prefix(&first[..*end]).is_some_and(|rest| rest.starts_with(char::is_alphabetic)))
    };
    first.rmatch_indices('_').map(|found| found.0 + 1).find(is_shared).unwrap_or(0)
}

/// A discriminant for the `other` variant, or `None` if every number has a name.
fn spare(own: &Definition, named: &HashMap<i128, String>) -> Option<i128> {
    let half = 1_i128 << (own.bits.min(64) - 1);
    let (lowest, end) = if own.signed { (-half, half) } else { (0, half * 2) };
    let after = named.keys().max().map_or(0, |highest| highest.saturating_add(1).clamp(0, end));
    (after..end).chain(0..end).chain(lowest..0).find(|number| !named.contains_key(number))
}

impl Source<'_, '_> {
    pub(super) fn enumeration(&mut self, name: &str, ident: &str) {
        let own = self.input.get(name);
        if !is_integer_width(own.bits) {
            self.warn(name, &format!("Rust has no enum of {} bits, so its values are constants", own.bits));
            return self.constants(own);
        }
        let (prefix, repr) = (shared_prefix(&own.values), integer(own.bits, own.signed));
        let (mut scope, mut named) = (Scope::without(TAKEN), HashMap::new());
        let (mut variants, mut repeats) = (Vec::new(), Vec::new());
        for (c, value) in &own.values {
            let case = if named.contains_key(value) { Case::Upper } else { Case::Camel };
            let short = &c.trim_start_matches('_')[prefix..];
            let claimed = scope.claim(short, case, &[]);
            if claimed.clashed {
                self.warn(&format!("{name}.{c}"), &format!("its Rust name is taken, so it is `{}`", claimed.ident));
            }
            if case == Case::Camel {
                named.insert(*value, claimed.ident.clone());
                variants.push((claimed.ident, c, *value));
            } else {
                repeats.push((claimed.ident, c, *value));
            }
        }
        let other = ["Other", "Unknown"].into_iter().find(|name| scope.is_free(name, Case::Camel, &[]));
        let (other, spare) = (scope.claim(other.unwrap_or("Unlisted"), Case::Camel, &[]).ident, spare(own, &named));
        let keys = [spare.is_none().then(|| "exhaustive".into()), self.c_name_of(name, ident)];
        self.introduce(name);
        let derive = self.uses("Overlay");
        self.out.line(&format!("#[derive({derive}, Clone, Copy, Debug, PartialEq, Eq)]"));
        self.out.overlay(&keys.into_iter().flatten().collect::<Vec<_>>());
        self.out.line(&format!("#[repr({repr})]"));
        self.out.block(&format!("pub enum {ident}"), |out| {
            for (variant, c, value) in &variants {
                out.overlay(c_name(variant, c).as_slice());
                out.variant(variant, &literal(*value));
            }
            let Some(spare) = spare else { return };
            out.overlay(&["other"]);
            if variants.last().map_or(0, |last| last.2.saturating_add(1)) == spare {
                out.line(&format!("{other}({repr}),"));
            } else {
                out.variant(&format!("{other}({repr})"), &literal(spare));
            }
        });
        if !repeats.is_empty() {
            self.out.gap();
            self.out.block(&format!("impl {ident}"), |out| {
                for (constant, c, value) in &repeats {
                    out.doc(&[format!("{} in C.", doc::code(c))]);
                    out.define(&format!("pub const {constant}: Self"), &format!("Self::{}", named[value]));
                }
            });
        }
    }

    pub(super) fn constants(&mut self, own: &Definition) {
        let ty = integer(own.bits.next_power_of_two().max(8), own.signed);
        self.out.gap();
        for (name, value) in &own.values {
            // `__IFLA_MAX` and `IFLA_MAX` are different constants, so a name that suits Rust stays as it is.
            let suits = name.contains(|c: char| c.is_ascii_uppercase())
                && name.starts_with(|c: char| !c.is_ascii_digit())
                && name.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_');
            let ident = if suits && self.constants.take(name) {
                name.clone()
            } else {
                let claimed = self.constants.claim(name, Case::Upper, &[]);
                if claimed.clashed {
                    self.warn(name, &format!("its Rust name is taken, so it is `{}`", claimed.ident));
                }
                claimed.ident
            };
            if ident != *name {
                self.out.doc(&[format!("{} in C.", doc::code(name))]);
            }
            self.out.define(&format!("pub const {ident}: {ty}"), &literal(*value));
        }
    }
}
