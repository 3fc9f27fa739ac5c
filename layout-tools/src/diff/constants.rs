//! Pairs C's anonymous enums. Each is named for its first value, and values come, go and move between them.

use std::collections::{HashMap, HashSet};

use super::{ChangeKind, TypeDiff, Verdict};
use crate::model::{Definition, Model};
use crate::names::is_loose;

fn is_constants(name: &str, own: &Definition) -> bool {
    own.anonymous && name.starts_with("enum::") && is_loose(name)
}

/// The enums that hold only constants, and are not among `paired`.
pub(super) fn loose<'m>(model: &'m Model, paired: HashSet<&str>) -> Vec<&'m str> {
    let names = model.types().iter().filter(|(name, own)| is_constants(name, own));
    names.map(|(name, _)| name.as_str()).filter(|name| !paired.contains(name)).collect()
}

/// The enum that has each value, and its number. Of C++'s namesakes, that of an anonymous enum counts.
fn owners(model: &Model) -> HashMap<&str, (&str, i128)> {
    let mut types: Vec<_> = model.types().iter().collect();
    types.sort_by_key(|(name, own)| is_constants(name, own));
    let values = types.into_iter().flat_map(|(name, own)| own.values.iter().map(move |value| (name, value)));
    values.map(|(name, value)| (value.0.as_str(), (name.as_str(), value.1))).collect()
}

/// Where each constant is, in two models of one language.
pub(super) struct Constants<'m> {
    old: &'m Model,
    new: &'m Model,
    was: HashMap<&'m str, (&'m str, i128)>,
    now: HashMap<&'m str, (&'m str, i128)>,
}

impl<'m> Constants<'m> {
    pub fn new(old: &'m Model, new: &'m Model) -> Self {
        Self { old, new, was: owners(old), now: owners(new) }
    }

    fn was_loose(&self, value: &str) -> bool {
        self.was.get(value).is_some_and(|(owner, _)| is_constants(owner, &self.old.types()[*owner]))
    }

    /// Pairs each that `pairs` has left over with the enum that now has one of its values, and reports the others.
    pub fn pair(&self, pairs: &[(&'m str, &'m str)]) -> (Vec<(&'m str, &'m str)>, Vec<TypeDiff>) {
        let (mut paired, mut lone) = (Vec::new(), Vec::new());
        for name in loose(self.old, pairs.iter().map(|pair| pair.0).collect()) {
            match self.old.types()[name].values.iter().find_map(|value| self.now.get(value.0.as_str())) {
                Some((owner, _)) => paired.push((name, *owner)),
                None => lone.push(TypeDiff::whole(name, ChangeKind::Removed, Verdict::Breaking, "removed".into())),
            }
        }
        for name in loose(self.new, pairs.iter().chain(&paired).map(|pair| pair.1).collect()) {
            // A constant that moved here is judged with the enum that it came from.
            if self.new.types()[name].values.iter().any(|value| !self.was_loose(&value.0)) {
                lone.push(TypeDiff::whole(name, ChangeKind::Added, Verdict::Compatible, "added".into()));
            }
        }
        (paired, lone)
    }

    /// The enum `b` as it would be had no constant moved between it and another, if any did and `a` is only constants.
    pub fn regrouped(&self, a: &str, b: &str) -> Option<Definition> {
        let (old, new) = (&self.old.types()[a], &self.new.types()[b]);
        if !is_constants(a, old) {
            return None;
        }
        let names = |own: &'m Definition| own.values.iter().map(|value| value.0.as_str()).collect::<HashSet<_>>();
        let (had, has) = (names(old), names(new));
        let stayed = new.values.iter().filter(|value| had.contains(value.0.as_str()) || !self.was_loose(&value.0));
        let left = old.values.iter().filter(|value| !has.contains(value.0.as_str()));
        let left = left.filter_map(|(name, _)| Some((name.clone(), self.now.get(name.as_str())?.1)));
        let values: Vec<_> = stayed.cloned().chain(left).collect();
        // The size of such an enum follows from which constants it has.
        (values != new.values).then(|| Definition { values, ..old.clone() })
    }
}
