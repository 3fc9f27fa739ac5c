//! Pairs the fields of two records, and says which were added, removed or renamed.

use std::collections::HashSet;

use super::value::position;
use super::{ChangeKind, Comparison, Verdict};
use crate::budget::Budget;
use crate::model::member::{Member, Place};
use crate::model::{Definition, Model, Type};
use crate::names::{FIELD_KEYS, folded, keeps_room, pair};

/// A record, and where it lies in the outermost one.
pub(super) type Placed<'d> = (&'d Definition, Place);

fn is_spare(member: &Member<'_>) -> bool {
    member.field.reserved || keeps_room(&member.field.name)
}

fn names(model: &Model, (definition, place): Placed<'_>, budget: &Budget) -> HashSet<String> {
    model.dissolved(definition, place, budget).iter().map(|member| folded(&member.field.name)).collect()
}

/// The members, with flattened ones dissolved unless the other side has them whole, under a name in `whole`.
fn members<'d>(model: &'d Model, (definition, place): Placed<'d>, whole: &HashSet<String>) -> Vec<Member<'d>> {
    let dissolve = |member: Member<'d>| match member.composite() {
        Some(inner)
            if member.field.flatten
                && member.is_single()
                && member.pieces.len() == 1
                && !whole.contains(&folded(&member.field.name)) =>
        {
            let lifted = members(model, (inner, member.place), whole).into_iter();
            lifted.map(|lifted| Member { run: member.run, ..lifted }).collect()
        }
        _ => vec![member],
    };
    model.members(definition, place).into_iter().flat_map(dissolve).collect()
}

fn overlap(a: &Member<'_>, b: &Member<'_>) -> bool {
    let (first, second) = (a.hull(), b.hull());
    a.run == b.run && first.bit < second.bit + second.width && second.bit < first.bit + first.width
}

fn covers_same_bytes(old: &Member<'_>, new: &Member<'_>, shift: i64) -> bool {
    old.run == new.run && old.shifted(shift).hull().bytes() == new.hull().bytes()
}

pub(super) fn join(path: &str, name: &str) -> String {
    if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") }
}

impl Comparison<'_> {
    /// Compares the fields of two records. Where the records start at different places, that is told already.
    pub(super) fn fields(&mut self, path: &str, old: Placed<'_>, new: Placed<'_>) {
        let (old_names, new_names) = (names(self.old, old, self.budget), names(self.new, new, self.budget));
        if self.budget.is_spent() {
            return;
        }
        let mut before = members(self.old, old, &(&new_names - &old_names));
        let mut after = members(self.new, new, &(&old_names - &new_names));
        if self.across {
            before.retain(|member| *member.leaf != Type::Unit);
            after.retain(|member| *member.leaf != Type::Unit);
        }
        let shift = (new.1.bit / 8 * 8) as i64 - (old.1.bit / 8 * 8) as i64;
        let partners = self.partners(&before, &after, shift);
        let renames: Vec<_> = (before.iter().zip(&partners))
            .filter_map(|(a, b)| Some((a.field.name.as_str(), after[(*b)?].field.name.as_str())))
            .collect();
        self.record_rules(path, old.0, new.0);
        for (a, partner) in before.iter().zip(&partners) {
            if !self.budget.steps(path.len()) {
                return;
            }
            let (parent, path) = (path, join(path, &a.field.name));
            match partner.map(|index| &after[index]) {
                None if is_spare(a) && !a.field.is_variable() => self.spare(&path, a, None, shift),
                None => {
                    let message = format!("removed; it was `{}` at {}", a.field.ty, position(a));
                    self.note(&path, ChangeKind::Removed, Verdict::Breaking, message);
                }
                Some(b) if a.field.is_variable() || b.field.is_variable() => self.partner(&path, a, b, shift, &renames),
                Some(b) if is_spare(a) && is_spare(b) => self.spare(&path, a, Some(b), shift),
                // One language may leave a field without accessors, but it must still be in its place.
                Some(b) if self.across && (is_spare(a) || is_spare(b)) && covers_same_bytes(a, b, shift) => {}
                Some(b) if is_spare(a) && !self.across => self.added(&join(parent, &b.field.name), b, &before, shift),
                Some(b) if b.field.reserved && !self.across => {
                    self.note(&path, ChangeKind::Removed, Verdict::Breaking, "is now reserved".into());
                }
                Some(b) => self.partner(&path, a, b, shift, &renames),
            }
        }
        let taken: HashSet<_> = partners.iter().flatten().collect();
        for (index, b) in after.iter().enumerate() {
            if !taken.contains(&index) && (!is_spare(b) || b.field.is_variable()) {
                self.added(&join(path, &b.field.name), b, &before, shift);
            }
        }
    }

    fn partner(&mut self, path: &str, a: &Member<'_>, b: &Member<'_>, shift: i64, renames: &[(&str, &str)]) {
        let (was, now) = (&a.field.name, &b.field.name);
        if was != now && !(self.across && folded(was) == folded(now)) {
            self.note(path, ChangeKind::Renamed, Verdict::Compatible, format!("renamed to `{now}`"));
        }
        self.value(path, a, b, shift);
        self.field_rules(path, a.field, b.field, renames);
    }

    /// A field that only its name marks as spare might be in use, so a change to it is told.
    fn spare(&mut self, path: &str, a: &Member<'_>, b: Option<&Member<'_>>, shift: i64) {
        let (kind, now) = match b {
            _ if a.field.reserved => return,
            Some(b) if covers_same_bytes(a, b, shift) && a.hull().width == b.hull().width => return,
            Some(b) => (ChangeKind::Moved, format!("is now `{}` at {}", b.field.ty, position(b))),
            None => (ChangeKind::Removed, "is gone".into()),
        };
        let message = format!("reserved, by its name; it was `{}` at {}, and {now}", a.field.ty, position(a));
        self.within_language(path, kind, Verdict::Compatible, message);
    }

    /// Pairs by name. Of those left over, one that is the same in all but its name was renamed.
    fn partners(&mut self, before: &[Member<'_>], after: &[Member<'_>], shift: i64) -> Vec<Option<usize>> {
        let old_names: Vec<_> = before.iter().map(|member| member.field.name.as_str()).collect();
        let new_names: Vec<_> = after.iter().map(|member| member.field.name.as_str()).collect();
        let mut partners = pair(&old_names, &new_names, &FIELD_KEYS);
        let mut taken: HashSet<_> = partners.iter().flatten().copied().collect();
        for (a, partner) in before.iter().zip(&mut partners).filter(|(a, partner)| partner.is_none() && !is_spare(a)) {
            if !self.budget.steps(after.len()) {
                break;
            }
            *partner = (0..after.len()).find(|index| {
                let b = &after[*index];
                !taken.contains(index)
                    && covers_same_bytes(a, b, shift)
                    && !is_spare(b)
                    && a.field.tags == b.field.tags
                    && self.alike(a, b, shift)
            });
            taken.extend(*partner);
        }
        partners
    }

    fn alike(&mut self, a: &Member<'_>, b: &Member<'_>, shift: i64) -> bool {
        if !self.budget.part(self.entered.len() + a.field.weight() + b.field.weight()) {
            return false;
        }
        let (known, entered) = (self.changes.len(), self.entered.clone());
        self.value("", a, b, shift);
        self.entered = entered;
        self.changes.drain(known..).all(|change| change.verdict == Verdict::Compatible)
    }

    fn added(&mut self, path: &str, member: &Member<'_>, before: &[Member<'_>], shift: i64) {
        if !self.budget.steps(before.len()) {
            return;
        }
        let field = member.field;
        let under: Vec<_> = before.iter().filter(|old| overlap(&old.shifted(shift), member)).collect();
        let room = if !under.is_empty() && under.iter().all(|old| is_spare(old)) { ", in reserved space" } else { "" };
        let (verdict, effect) = if field.magic || field.require.is_some() {
            (Verdict::Breaking, "; old data may now be refused")
        } else if field.is_variable() && self.depth > 0 {
            (Verdict::Breaking, "; it moves what follows")
        } else if field.is_variable() && !self.across {
            (Verdict::BehindPointer, "; it makes the record longer")
        } else {
            (Verdict::Compatible, "")
        };
        self.note(
            path,
            ChangeKind::Added,
            verdict,
            format!("added: `{}` at {}{room}{effect}", field.ty, position(member)),
        );
    }
}
