//! Names for a module's types, and warnings for the names that had to change.

use std::collections::{HashMap, HashSet};

use super::Log;
use super::types::{Definition, Id, Types};
use crate::import::names::{Case, Derived, Scope};

/// The identifier for a part, with a warning if more than its case had to change.
pub(super) fn claim(scope: &mut Scope, name: &str, case: Case, derived: Derived, part: &str, log: &mut Log) -> String {
    let claimed = scope.claim(name, case, derived);
    let reason = match name.chars().find(|c| c.is_alphanumeric()) {
        _ if claimed.clashed => "its name is taken",
        Some('0'..='9') => "its name starts with a digit",
        Some(_) if name.is_ascii() => return claimed.ident,
        _ => "its name is no identifier",
    };
    log.warn(part, format!("{reason}; imported as `{}`", claimed.ident));
    claimed.ident
}

/// A type within one module.
pub(super) struct Named {
    pub ident: String,
    /// The file's names for what has the type: `CTRL.MODE`.
    pub users: Vec<String>,
}

/// Names the block and every type in it after the registers and fields that have them.
pub(super) fn module(peripheral: &str, block: Id, types: &Types) -> HashMap<Id, Named> {
    // A word brings a macro of its own name, which would hide the derive of that name.
    let mut scope = Scope::without(&["Overlay", "Clone", "Copy", "Debug", "PartialEq", "Eq"]);
    let ident = scope.claim(peripheral, Case::Camel, types[block].suffixes()).ident;
    let mut names = HashMap::from([(block, Named { ident, users: Vec::new() })]);
    // Level by level, since a name starts with that of the type around it.
    let mut level = vec![(block, String::new())];
    while !level.is_empty() {
        let (mut order, mut users) = (Vec::new(), HashMap::<Id, Vec<String>>::new());
        let mut seen = HashSet::new();
        for (parent, prefix) in &level {
            for (id, stem) in types[*parent].children().filter(|(id, _)| !names.contains_key(id)) {
                let (all, user) = (users.entry(id).or_default(), format!("{prefix}{stem}"));
                order.extend(all.is_empty().then_some(id));
                if seen.insert((id, user.clone())) {
                    all.push(user);
                }
            }
        }
        // A type with one user has the better right to that user's name.
        order.sort_by_key(|id| users[id].len() > 1);
        level.clear();
        for id in order {
            let (users, suffixes) = (users.remove(&id).unwrap_or_default(), types[id].suffixes());
            let kind = if matches!(types[id], Definition::Block(_)) { "block" } else { "value" };
            let shared = common(&users).or_else(|| after_values(&types[id]));
            let choices = [shared, Some(users[0].clone()), Some(format!("{} {kind}", users[0]))];
            let free = choices.into_iter().flatten().find(|name| scope.is_free(name, Case::Camel, suffixes));
            let name = free.unwrap_or_else(|| users[0].clone());
            level.push((id, format!("{}.", name.strip_suffix(kind).unwrap_or(&name).trim_end())));
            names.insert(id, Named { ident: scope.claim(&name, Case::Camel, suffixes).ident, users });
        }
    }
    names
}

/// `DisabledOrEnabled`, for a small enum that is no more one field's than another's.
fn after_values(definition: &Definition) -> Option<String> {
    let Definition::Enum { variants, .. } = definition else { return None };
    let names: Vec<_> = variants.iter().map(|variant| variant.ident.as_str()).collect();
    let name = if let [one] = names[..] { format!("only {one}") } else { names.join(" or ") };
    (names.len() <= 2 && name.len() <= 32).then_some(name)
}

/// `CCR` for `CCR1` and `CCR2`: the names without the numbers in which they differ, if that is all they differ in.
fn common(names: &[String]) -> Option<String> {
    fn runs(name: &str) -> Vec<&[u8]> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).collect()
    }
    let all: Vec<_> = names.iter().map(|name| runs(name)).collect();
    let mut common = Vec::new();
    for (index, run) in all[0].iter().enumerate() {
        if all.iter().any(|other| other.len() != all[0].len()) {
            return None;
        } else if all.iter().all(|other| other[index] == *run) {
            common.extend_from_slice(run);
        } else if !all.iter().all(|other| other[index][0].is_ascii_digit()) {
            return None;
        }
    }
    String::from_utf8(common).ok().filter(|name| !name.is_empty())
}
