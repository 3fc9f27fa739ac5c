//! Pairs C's anonymous enums. Each is named for its first value, which may come and go.

use std::collections::{HashMap, HashSet};

use super::{ChangeKind, TypeDiff, Verdict};
use crate::model::Model;
use crate::names::is_loose;

/// The enums that hold only constants, and are not among `paired`.
fn loose<'m>(model: &'m Model, paired: HashSet<&str>) -> Vec<&'m str> {
    let names =
        model.types().iter().filter(|(name, own)| own.anonymous && name.starts_with("enum::") && is_loose(name));
    names.map(|(name, _)| name.as_str()).filter(|name| !paired.contains(name)).collect()
}

/// The enum that has each value.
fn owners(model: &Model) -> HashMap<&str, &str> {
    let types = model.types().iter();
    types.flat_map(|(name, own)| own.values.iter().map(move |value| (value.0.as_str(), name.as_str()))).collect()
}

/// Pairs each that `pairs` has left over with the enum that now has one of its values, and reports the others.
pub(super) fn pair<'m>(
    old: &'m Model,
    new: &'m Model,
    pairs: &[(&'m str, &'m str)],
) -> (Vec<(&'m str, &'m str)>, Vec<TypeDiff>) {
    let (owners, mut paired, mut lone) = (owners(new), Vec::new(), Vec::new());
    for name in loose(old, pairs.iter().map(|pair| pair.0).collect()) {
        match old.types()[name].values.iter().find_map(|value| owners.get(value.0.as_str())) {
            Some(owner) => paired.push((name, *owner)),
            None => lone.push(TypeDiff::whole(name, ChangeKind::Removed, Verdict::Breaking, "removed".into())),
        }
    }
    let added = loose(new, pairs.iter().chain(&paired).map(|pair| pair.1).collect()).into_iter();
    lone.extend(added.map(|name| TypeDiff::whole(name, ChangeKind::Added, Verdict::Compatible, "added".into())));
    (paired, lone)
}
