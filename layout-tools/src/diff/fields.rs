//! Pairs the fields of two records, and says which were added, removed or renamed.

use std::collections::HashSet;

use super::listing::{self, Listing, Placed, covers_same_bytes};
use super::source::Renames;
use super::wording::{join, position};
use super::{ChangeKind, Comparison, Verdict};
use crate::budget::Budget;
use crate::model::member::Member;
use crate::model::{Definition, Field, Kind, Model};
use crate::names::{folded, keeps_room};

/// Whether `view` checks a `magic`, a `require` or an encoding on the field, or inside it.
fn is_checked(model: &Model, field: &Field, budget: &Budget) -> bool {
    let inner =
        model.named(model.peel(&field.ty).0).filter(|inner| !inner.is_union() && !field.alias && !field.is_indirect());
    let inside = |inner: &Definition| inner.fields.iter().any(|field| is_checked(model, field, budget));
    let is_coded = field.framing.codec.is_some() && !field.is_far();
    field.magic || field.require.is_some() || is_coded || (budget.steps(1) && inner.is_some_and(inside))
}

fn overlap(a: &Member<'_>, b: &Member<'_>) -> bool {
    let (first, second) = (a.hull(), b.hull());
    a.run == b.run && first.bit < second.bit + second.width && second.bit < first.bit + first.width
}

impl Comparison<'_> {
    /// Whether the member of `model` only keeps room.
    fn is_spare(&self, model: &Model, member: &Member<'_>) -> bool {
        let field = member.field;
        // Whatever its name, a struct or a variant is there for more than its room.
        let by_name = || {
            keeps_room(&field.name)
                && field.tags.is_empty()
                && member.named.is_none_or(|named| named.kind != Kind::Record)
        };
        (field.reserved || by_name()) && (self.across || !is_checked(model, field, self.budget))
    }

    pub(super) fn was_spare(&self, member: &Member<'_>) -> bool {
        self.is_spare(self.old, member)
    }

    fn now_spare(&self, member: &Member<'_>) -> bool {
        self.is_spare(self.new, member)
    }

    /// Compares the rules on the flattened fields themselves. One without a partner is compared with no rules.
    fn shells(&mut self, path: &str, old: &[Member<'_>], new: &[Member<'_>], shift: i64, renames: &Renames) {
        if self.across || !self.budget.steps(old.len().saturating_mul(new.len())) {
            return;
        }
        let (blank, mut left) = (Field { flatten: true, ..Field::default() }, Vec::from_iter(old));
        for b in new {
            let named = left.iter().position(|a| a.field.name == b.field.name);
            let found = named.or_else(|| left.iter().position(|a| covers_same_bytes(a, b, shift)));
            let a = found.map_or(&blank, |index| left.remove(index).field);
            let mut renames = renames.clone();
            renames.insert(a.name.clone(), b.field.name.clone());
            self.value_rules(&join(path, &b.field.name), a, b.field, &renames);
        }
        for a in left {
            self.value_rules(&join(path, &a.field.name), a.field, &blank, renames);
        }
    }

    /// Compares the fields of two records. Where the records start at different places, that is told already.
    pub(super) fn fields(&mut self, path: &str, old: Placed<'_>, new: Placed<'_>) {
        let [was, now] = listing::both([(self.old, old), (self.new, new)], self.budget);
        if self.budget.is_spent() {
            return;
        }
        let shift = listing::shift(old, new);
        let partners = self.partners(&was, &now, shift);
        let renames = self.renames(path, &was, &now, &partners, shift);
        self.record_rules(path, old.0, new.0);
        self.shells(path, &was.shells, &now.shells, shift, &renames);
        let (before, after) = (was.members, now.members);
        let is_read = !new.0.is_union();
        for (a, partner) in before.iter().zip(&partners) {
            if !self.budget.steps(path.len()) {
                return;
            }
            let (parent, path) = (path, join(path, &a.field.name));
            match partner.map(|index| &after[index]) {
                None if self.was_spare(a) && !a.field.is_variable() => self.spare(&path, a, None, shift),
                None if a.field.is_far() && self.across => {}
                None => {
                    let message = format!("removed; it was `{}` at {}", a.field.ty, position(a));
                    self.note(&path, ChangeKind::Removed, Verdict::Breaking, message);
                }
                Some(b) if a.floats || b.floats => self.partner(&path, a, b, shift, &renames),
                Some(b) if self.was_spare(a) && self.now_spare(b) => self.spare(&path, a, Some(b), shift),
                // One language may leave a field without accessors, but it must still be in its place.
                Some(b)
                    if self.across && (self.was_spare(a) || self.now_spare(b)) && covers_same_bytes(a, b, shift) => {}
                Some(b) if self.was_spare(a) && !self.across => {
                    self.added(&join(parent, &b.field.name), b, &before, shift, is_read)
                }
                Some(b) if b.field.reserved && !a.field.reserved && !self.across => {
                    self.note(&path, ChangeKind::Removed, Verdict::Breaking, "is now reserved".into());
                }
                Some(b) => self.partner(&path, a, b, shift, &renames),
            }
        }
        let taken: HashSet<_> = partners.iter().flatten().collect();
        for (index, b) in after.iter().enumerate() {
            if !taken.contains(&index) && (!self.now_spare(b) || b.field.is_variable()) {
                self.added(&join(path, &b.field.name), b, &before, shift, is_read);
            }
        }
    }

    fn partner(&mut self, path: &str, a: &Member<'_>, b: &Member<'_>, shift: i64, renames: &Renames) {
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
            Some(b) if a.field.reserved && covers_same_bytes(a, b, shift) => {
                return self.default(path, a.field, b.field);
            }
            _ if a.field.reserved => return,
            Some(b) if covers_same_bytes(a, b, shift) && a.hull().width == b.hull().width => {
                if !self.across {
                    let known = self.changes.len();
                    self.partner(path, a, b, shift, &Renames::new());
                    for change in &mut self.changes[known..] {
                        change.verdict = Verdict::Compatible;
                        change.message.insert_str(0, "reserved, by its name; ");
                    }
                }
                return;
            }
            Some(b) => (ChangeKind::Moved, format!("is now `{}` at {}", b.field.ty, position(b))),
            None => (ChangeKind::Removed, "is gone".into()),
        };
        let message = format!("reserved, by its name; it was `{}` at {}, and {now}", a.field.ty, position(a));
        self.within_language(path, kind, Verdict::Compatible, message);
    }

    /// Pairs by name. Of those left over, one that is the same in all but its name was renamed.
    pub(super) fn partners(&mut self, old: &Listing<'_>, new: &Listing<'_>, shift: i64) -> Vec<Option<usize>> {
        let (before, after, mut partners) = (&old.members, &new.members, old.namesakes(new));
        let mut taken: HashSet<_> = partners.iter().flatten().copied().collect();
        for (a, partner) in before.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
            if self.was_spare(a) {
                continue;
            } else if !self.budget.steps(after.len()) {
                break;
            }
            *partner = (0..after.len()).find(|index| {
                let b = &after[*index];
                !taken.contains(index)
                    && covers_same_bytes(a, b, shift)
                    && !self.now_spare(b)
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
        let (known, omitted, entered) = (self.changes.len(), self.omitted.len(), self.entered.clone());
        self.value("", a, b, shift);
        self.omitted.truncate(omitted);
        self.entered = entered;
        self.changes.drain(known..).all(|change| change.verdict == Verdict::Compatible)
    }

    /// `is_read` says whether `view` looks into the member, as it does not into one of a union.
    fn added(&mut self, path: &str, member: &Member<'_>, before: &[Member<'_>], shift: i64, is_read: bool) {
        if !self.budget.steps(before.len()) {
            return;
        }
        let field = member.field;
        let under: Vec<_> = before.iter().filter(|old| overlap(&old.shifted(shift), member)).collect();
        let room =
            if !under.is_empty() && under.iter().all(|old| self.was_spare(old)) { ", in reserved space" } else { "" };
        let (verdict, effect) = if field.magic
            || field.require.is_some()
            || (is_read && !self.across && is_checked(self.new, field, self.budget))
        {
            (Verdict::Breaking, "; old data may now be refused")
        } else if field.framing.peek {
            (Verdict::Compatible, "")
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
