//! Merges the parts that an element states into those that it inherits.

use svd_parser::svd::{EnumeratedValue, Usage};

use super::log::Log;
use super::tree::{Body, Field, Head, Member, indexed};
use crate::budget::Budget;

/// A register, a cluster or a field.
pub(super) trait Part {
    fn head(&self) -> &Head<'_>;

    /// The name, and the group that tells it from a namesake.
    fn key(&self) -> (&str, Option<&str>) {
        (&self.head().name, None)
    }

    /// Whether it takes the place of an inherited part of another name.
    fn displaces(&self, inherited: &Self, budget: &Budget) -> bool;
}

impl Part for Member<'_> {
    fn head(&self) -> &Head<'_> {
        &self.head
    }

    fn key(&self) -> (&str, Option<&str>) {
        (&self.head.name, self.group)
    }

    fn displaces(&self, inherited: &Self, budget: &Budget) -> bool {
        match (&self.body, &inherited.body) {
            _ if self.is_alternate => false,
            (Body::Register(own), Body::Register(old)) => {
                let old = inherited.head.footprint(old.bits.div_ceil(8));
                self.head.footprint(own.bits.div_ceil(8)).overlaps(old, budget)
            }
            // A cluster has gaps, which other parts may fill.
            _ => self.head.offset == inherited.head.offset,
        }
    }
}

impl Part for Field<'_> {
    fn head(&self) -> &Head<'_> {
        &self.head
    }

    fn displaces(&self, inherited: &Self, budget: &Budget) -> bool {
        self.head.footprint(self.bits).overlaps(inherited.head.footprint(inherited.bits), budget)
    }
}

/// Adds `own` to `parts`, less those that they replace by name or by place.
pub(super) fn merge<P: Part>(parts: &mut Vec<P>, own: Vec<P>, log: &mut Log) {
    parts.retain(|old| {
        if !log.budget.steps(own.len()) || own.iter().any(|new| new.key() == old.key()) {
            return false;
        }
        let Some(new) = own.iter().find(|new| new.displaces(old, &log.budget)) else { return true };
        let name = indexed(&new.head().name, "");
        log.warn(&old.head().part, format!("is inherited, but `{name}` takes its place; left out"));
        false
    });
    parts.extend(own);
}

/// The same for named values, which are replaced by name or by number. The result is in runs of the file's lists.
pub(super) fn merge_values<'a>(runs: &mut Vec<&'a [EnumeratedValue]>, own: &'a [EnumeratedValue], budget: &Budget) {
    let is_replaced = |old: &EnumeratedValue| {
        !budget.steps(own.len()) || own.iter().any(|new| new.name == old.name || new.value == old.value)
    };
    *runs = runs.iter().flat_map(|run| run.split(is_replaced)).filter(|run| !run.is_empty()).chain([own]).collect();
}

/// The same for a field's lists of values. An inherited one still serves the direction that no new one does.
pub(super) fn merge_lists<V>(lists: &mut Vec<(Usage, V)>, own: Vec<(Usage, V)>) {
    let [reads, writes] = [Usage::Write, Usage::Read].map(|but| own.iter().any(|(usage, _)| *usage != but));
    lists.retain_mut(|(usage, _)| {
        *usage = match (*usage != Usage::Write && !reads, *usage != Usage::Read && !writes) {
            (true, true) => Usage::ReadWrite,
            (true, false) => Usage::Read,
            (false, true) => Usage::Write,
            (false, false) => return false,
        };
        true
    });
    lists.extend(own);
}
