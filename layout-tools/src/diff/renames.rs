//! Follows the paths that a record's expressions read to the new names of their fields.

use std::collections::BTreeSet;

use super::Comparison;
use super::listing::{self, Listing, covers_same_bytes};
use super::source::{self, Renames};

impl Comparison<'_> {
    /// The new names of a record's fields, and of those inside them that its expressions read.
    pub(super) fn renames(
        &mut self,
        old: &Listing<'_>,
        new: &Listing<'_>,
        partners: &[Option<usize>],
        shift: i64,
    ) -> Renames {
        let pairs = old.members.iter().zip(partners).filter_map(|(a, b)| Some((a.field, new.members[(*b)?].field)));
        let mut renames: Renames =
            pairs.filter(|(a, b)| a.name != b.name).map(|(a, b)| (a.name.clone(), b.name.clone())).collect();
        if !self.across {
            let paths: BTreeSet<_> =
                old.members.iter().chain(&old.shells).flat_map(|member| source::paths(member.field)).collect();
            let paths: Vec<Vec<_>> = paths.iter().map(|path| path.split('.').collect()).collect();
            self.follow(&paths, 0, (old, new, partners), shift, &mut renames);
        }
        renames
    }

    /// Looks up the name at `level` of each path, and goes on into that member. The paths are sorted.
    fn follow(
        &mut self,
        paths: &[Vec<&str>],
        level: usize,
        (old, new, partners): (&Listing<'_>, &Listing<'_>, &[Option<usize>]),
        shift: i64,
        renames: &mut Renames,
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
            renames.insert(group[0][..=level].join("."), b.field.name.clone());
            if let (Some(was), Some(now)) = (a.composite(), b.composite())
                && a.dimensions.is_empty()
                && !a.open
                && group.iter().any(|path| path.len() > level + 1)
            {
                let (was, now) = ((was, a.place), (now, b.place));
                let [old, new] = listing::both([(self.old, was), (self.new, now)], self.budget);
                let shift = listing::shift(was, now);
                let partners = self.partners(&old, &new, shift);
                self.follow(group, level + 1, (&old, &new, &partners), shift, renames);
            }
        }
    }
}
