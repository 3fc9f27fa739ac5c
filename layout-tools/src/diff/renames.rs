//! Follows the paths that a record's expressions read, to the new names of their fields and to what else tells on them.

use std::collections::BTreeSet;

use super::listing::{self, Listing, covers_same_bytes};
use super::source::{self, Renames};
use super::wording::join;
use super::{ChangeKind, Comparison, Verdict};
use crate::model::member::Member;

/// A record whose expressions are followed.
struct Reader<'a> {
    path: &'a str,
    /// What it reads as a number. A tag is not among them, since bytes are a string there.
    numbers: BTreeSet<String>,
    renames: Renames,
}

impl Comparison<'_> {
    /// The new names of a record's fields, and of those inside them that its expressions read.
    pub(super) fn renames(
        &mut self,
        path: &str,
        old: &Listing<'_>,
        new: &Listing<'_>,
        partners: &[Option<usize>],
        shift: i64,
    ) -> Renames {
        let pairs = old.members.iter().zip(partners).filter_map(|(a, b)| Some((a.field, new.members[(*b)?].field)));
        let renames = pairs.filter(|(a, b)| a.name != b.name).map(|(a, b)| (a.name.clone(), b.name.clone())).collect();
        if self.across {
            return renames;
        }
        let fields = || old.members.iter().chain(&old.shells).map(|member| member.field);
        let numbers: BTreeSet<_> = fields().flat_map(source::operands).collect();
        let paths: BTreeSet<_> = fields().flat_map(source::paths).collect();
        let paths: Vec<Vec<_>> = paths.iter().map(|path| path.split('.').collect()).collect();
        let mut reader = Reader { path, numbers, renames };
        self.follow(&paths, 0, (old, new, partners), shift, &mut reader);
        reader.renames
    }

    /// Compares what counts in a field only because an expression reads it.
    fn operand(&mut self, reader: &Reader<'_>, name: &str, a: &Member<'_>, b: &Member<'_>, shift: i64) {
        let path = join(reader.path, name);
        if self.was_spare(a) {
            self.value(&path, a, b, shift);
        }
        let is_bytes = a.is_byte() && a.dimensions.first().is_some_and(|only| only.len > 1);
        if is_bytes && a.place.endian != b.place.endian && reader.numbers.contains(name) {
            let message = "an expression reads it, and as a number its bytes now count in the other order".into();
            self.note(&path, ChangeKind::Order, Verdict::Breaking, message);
        }
    }

    /// Looks up the name at `level` of each path, and goes on into that member. The paths are sorted.
    fn follow(
        &mut self,
        paths: &[Vec<&str>],
        level: usize,
        (old, new, partners): (&Listing<'_>, &Listing<'_>, &[Option<usize>]),
        shift: i64,
        reader: &mut Reader<'_>,
    ) {
        for group in paths.chunk_by(|a, b| a.get(level) == b.get(level)) {
            let Some(name) = group[0].get(level) else { continue };
            if !self.budget.steps(old.members.len() + old.shells.len() + new.shells.len()) {
                return;
            }
            let member = old.members.iter().zip(partners).find(|(a, _)| a.field.name == *name);
            let found = member.and_then(|(a, b)| Some((a, &new.members[(*b)?]))).or_else(|| {
                let a = old.shells.iter().find(|a| a.field.name == *name)?;
                let named = new.shells.iter().find(|b| b.field.name == *name);
                Some((a, named.or_else(|| new.shells.iter().find(|b| covers_same_bytes(a, b, shift)))?))
            });
            let Some((a, b)) = found else { continue };
            let name = group[0][..=level].join(".");
            self.operand(reader, &name, a, b, shift);
            reader.renames.insert(name, b.field.name.clone());
            if let (Some(was), Some(now)) = (a.composite(), b.composite())
                && a.dimensions.is_empty()
                && !a.open
                && group.iter().any(|path| path.len() > level + 1)
            {
                let (was, now) = ((was, a.place), (now, b.place));
                let [old, new] = listing::both([(self.old, was), (self.new, now)], self.budget);
                let shift = listing::shift(was, now);
                let partners = self.partners(&old, &new, shift);
                self.follow(group, level + 1, (&old, &new, &partners), shift, reader);
            }
        }
    }
}
