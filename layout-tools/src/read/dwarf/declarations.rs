//! Finds the definition of each record that a unit only declares.

use std::collections::{BTreeMap, HashMap};

use super::entries::{Entries, Entry, Key, is_record};
use crate::budget::Budget;

#[derive(Default)]
pub(super) struct Declarations {
    /// The definition for each declaration that has one.
    pub bodies: HashMap<Key, Key>,
    /// The path and name of each record that is defined nowhere.
    pub undefined: BTreeMap<String, String>,
}

/// Whether two definitions of one path look like the same type. Two units may each have one of their own.
fn agree(a: &Entry, b: &Entry) -> bool {
    fn names(entry: &Entry) -> impl Iterator<Item = &Option<String>> {
        entry.children.iter().filter(|member| !member.declaration).map(|member| &member.name)
    }
    a.size == b.size && names(a).eq(names(b))
}

pub(super) fn resolve(entries: &Entries, budget: &Budget) -> Declarations {
    let (mut defined, mut declared) = (HashMap::<String, Option<Key>>::new(), Vec::new());
    for (key, entry) in entries.all.iter().filter(|(_, entry)| is_record(entry.tag) && entry.stub_for.is_none()) {
        let Some(name) = &entry.name else { continue };
        let path = entries.path(entry, name);
        if !budget.steps(path.len()) {
            break;
        } else if entry.declaration {
            declared.push((*key, path, name));
        } else {
            let first = defined.entry(path).or_insert(Some(*key));
            *first = first.filter(|first| agree(entry, &entries.all[first]));
        }
    }
    let mut found = Declarations::default();
    for (key, path, name) in declared {
        match defined.get(&path) {
            Some(body) => found.bodies.extend(body.map(|body| (key, body))),
            None => _ = found.undefined.insert(path, name.clone()),
        }
    }
    found
}
