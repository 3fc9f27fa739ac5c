//! Gives a name to each record and enum that has none.

use std::collections::HashMap;

use super::entries::{Entries, Entry, Key, is_qualifier, is_record};
use crate::budget::Budget;
use crate::model::MAX_DEPTH;

/// What a type is called in the model, and in C.
pub(super) struct Name {
    pub text: String,
    /// With the scopes around it, unless it is anonymous.
    pub path: Option<String>,
    pub spelling: Option<String>,
    pub anonymous: bool,
}

fn has_body(entry: &Entry) -> bool {
    (is_record(entry.tag) || entry.tag == gimli::DW_TAG_enumeration_type) && !entry.declaration
}

/// The entry that is left when the wrappers that `peels` accepts are taken off.
pub(super) fn peel(entries: &Entries, key: Option<Key>, peels: fn(gimli::DwTag) -> bool) -> Option<(Key, &Entry)> {
    let chain = std::iter::successors(entries.get(key?), |(_, entry)| entries.get(entry.ty?));
    chain.take(MAX_DEPTH).find(|(_, entry)| !peels(entry.tag))
}

/// The names of all the records, enums and typedefs.
pub(super) fn names(entries: &Entries, budget: &Budget) -> HashMap<Key, Name> {
    let mut names = HashMap::new();
    let mut pending = Vec::new();
    for (key, entry) in entries.all.iter().filter(|(_, entry)| entry.stub_for.is_none()) {
        let Some(text) = &entry.name else { continue };
        let keyword = match entry.tag {
            gimli::DW_TAG_typedef => "",
            _ if !has_body(entry) => continue,
            gimli::DW_TAG_union_type => "union ",
            gimli::DW_TAG_enumeration_type => "enum ",
            _ => "struct ",
        };
        let path = entries.path(entry, text);
        if !budget.steps(path.len()) {
            return names;
        }
        let name = || {
            let spelling = entry.file_scope.then(|| format!("{keyword}{text}"));
            Name { text: text.clone(), path: Some(path.clone()), spelling, anonymous: false }
        };
        names.insert(*key, name());
        pending.push(*key);
        if let (gimli::DW_TAG_typedef, Some((inner, body))) = (entry.tag, peel(entries, entry.ty, is_qualifier))
            && has_body(body)
            && body.name.is_none()
            && !names.contains_key(&inner)
        {
            // A typedef's own alignment is not that of the struct behind it.
            names.insert(
                inner,
                if entry.align == body.align || entry.align.is_none() {
                    name()
                } else {
                    Name { spelling: None, ..name() }
                },
            );
            pending.push(inner);
        }
    }
    name_members(entries, pending, &mut names, budget);
    for (key, entry) in entries.all.iter().filter(|(_, entry)| has_body(entry) && entry.stub_for.is_none()) {
        if !names.contains_key(key) {
            let first = entry.children.iter().find_map(|child| child.name.as_deref()).unwrap_or("0");
            let kind = if is_record(entry.tag) { "struct" } else { "enum" };
            names.insert(*key, Name { text: format!("{kind}::{first}"), path: None, spelling: None, anonymous: true });
            name_members(entries, vec![*key], &mut names, budget);
        }
    }
    names
}

/// Names the types inside these after the members that have them.
fn name_members(entries: &Entries, mut pending: Vec<Key>, names: &mut HashMap<Key, Name>, budget: &Budget) {
    while let Some(outer) = pending.pop() {
        let mut unnamed = 0..;
        for member in entries.all[&outer].children.iter().filter(|child| child.tag == gimli::DW_TAG_member) {
            let label = member.name.clone().unwrap_or_else(|| unnamed.next().unwrap_or(0).to_string());
            let inner = peel(entries, member.ty, |tag| is_qualifier(tag) || tag == gimli::DW_TAG_array_type);
            if let Some((key, _)) = inner.filter(|(key, entry)| has_body(entry) && !names.contains_key(key)) {
                let text = format!("{}::{label}", names[&outer].text);
                if !budget.steps(text.len()) {
                    return;
                }
                names.insert(key, Name { text, path: None, spelling: None, anonymous: true });
                pending.push(key);
            }
        }
    }
}
