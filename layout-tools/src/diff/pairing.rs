//! Decides which type of one model is which of the other.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::{Omission, OmissionKind};
use crate::model::{Field, Kind, Model, Type};
use crate::names::{TYPE_KEYS, is_loose, pair, unnumbered};

/// The pairs, and a note for each name under which they had to be guessed.
pub(super) fn types<'m>(old: &'m Model, new: &'m Model) -> (Vec<(&'m str, &'m str)>, Vec<Omission>) {
    let (mut old_names, mut new_names) = (candidates(old, new), candidates(new, old));
    let (old_paths, new_paths) = (paths(old, &old_names), paths(new, &new_names));
    let by_path = old_paths.iter().filter_map(|(path, name)| Some(((*name)?, (*new_paths.get(path)?)?)));
    let mut pairs: Vec<_> = by_path.collect::<BTreeSet<_>>().into_iter().collect();
    forget(&pairs, &mut old_names, &mut new_names);
    let (old_shared, new_shared, mut guessed) = (shared(old, &old_names), shared(new, &new_names), Vec::new());
    // Where namesakes came or went, the numbers of the others shifted, so their order says little.
    let is_shifted = |name: &str| old_shared.get(name).zip(new_shared.get(name)).is_some_and(|(was, now)| was != now);
    let mut found = Vec::new();
    for key in [outline, |_: &Model, name: &str| unnumbered(name).to_owned()] {
        let [was, now] = [&old_names, &new_names]
            .map(|names| names.iter().copied().filter(|name| is_shifted(unnumbered(name))).collect::<Vec<_>>());
        let mut free = HashMap::<_, Vec<_>>::new();
        now.into_iter().rev().for_each(|name| free.entry(key(new, name)).or_default().push(name));
        found.extend(was.into_iter().filter_map(|name| Some((name, free.get_mut(&key(old, name))?.pop()?))));
        forget(&found, &mut old_names, &mut new_names);
    }
    let partners = old_names.iter().zip(pair(&old_names, &new_names, &TYPE_KEYS));
    found.extend(partners.filter_map(|(a, b)| Some((*a, new_names[b?]))));
    for (a, b) in found {
        pairs.push((a, b));
        if old_shared.contains_key(unnumbered(a)) || new_shared.contains_key(unnumbered(b)) {
            let message = "several types have this name, and which is which is a guess";
            guessed.push(Omission::of(OmissionKind::Namesake, unnumbered(a), message));
        }
    }
    (pairs, guessed)
}

/// Takes the names that are paired out of the two lists.
fn forget(pairs: &[(&str, &str)], old: &mut Vec<&str>, new: &mut Vec<&str>) {
    let (old_taken, new_taken): (HashSet<_>, HashSet<_>) = pairs.iter().copied().unzip();
    old.retain(|name| !old_taken.contains(name));
    new.retain(|name| !new_taken.contains(name));
}

/// Enough of a type to tell it from most of its namesakes.
fn outline(model: &Model, name: &str) -> String {
    let own = &model.types()[name];
    let spelled = |ty: &Type| ty.name().map_or_else(|| ty.to_string(), |name| unnumbered(name).to_owned());
    let fields = own.fields.iter().filter(|field| !field.alias && field.name != Field::VARIANTS);
    let fields: Vec<_> = fields.map(|field| (&field.name, field.bit, field.span, spelled(&field.ty))).collect();
    format!("{:?}", (unnumbered(name), own.bits, own.align, fields, &own.values, own.aliased.as_ref().map(spelled)))
}

/// An anonymous record is compared where it stands. An anonymous enum may stand nowhere, and hold constants.
///
/// A record that stands nowhere is named for its first member. That serves where no other has the same, and where
/// the `c_name` of a Rust type asks for it.
fn candidates<'m>(model: &'m Model, other: &Model) -> Vec<&'m str> {
    let is_alone = |name: &str| {
        let second = format!("{}#2", unnumbered(name));
        !model.types().contains_key(&second) && !other.types().contains_key(&second)
    };
    let is_found = |name: &str| other.types().get(name).is_some_and(|own| !own.anonymous || is_alone(name));
    let named = (model.types().iter())
        .filter(|(name, own)| !own.anonymous || name.starts_with("enum::") || (is_loose(name) && is_found(name)));
    named.map(|(name, _)| name.as_str()).collect()
}

/// The type that has each path, or `None` where several do. C keeps the names of typedefs apart from tags.
fn paths<'m>(model: &'m Model, names: &[&'m str]) -> BTreeMap<(&'m str, bool), Option<&'m str>> {
    let mut found = BTreeMap::new();
    for name in names {
        let own = &model.types()[*name];
        for path in own.origin.iter().flat_map(|origin| &origin.paths) {
            let key = (path.as_str(), own.kind == Kind::Typedef);
            found.entry(key).and_modify(|first| *first = None).or_insert(Some(*name));
        }
    }
    found
}

/// How many of these types have each name that several have.
///
/// Constants are paired one by one, so their enums do not count.
fn shared<'m>(model: &Model, names: &[&'m str]) -> HashMap<&'m str, usize> {
    let mut counts = HashMap::<&str, usize>::new();
    for name in names.iter().filter(|name| !model.types()[**name].anonymous) {
        *counts.entry(unnumbered(name)).or_default() += 1;
    }
    counts.into_iter().filter(|(_, count)| *count > 1).collect()
}
