//! Lists the members of two records so that they can be paired, whichever of them are flattened.

use std::collections::{HashMap, HashSet};

use crate::budget::Budget;
use crate::model::member::{Member, Place};
use crate::model::{Definition, Model, Type};
use crate::names::{FIELD_KEYS, folded, pair};

/// A record, and where it lies in the outermost one.
pub(super) type Placed<'d> = (&'d Definition, Place);

#[derive(Default)]
pub(super) struct Listing<'d> {
    pub members: Vec<Member<'d>>,
    /// The flattened members that were dissolved into those.
    pub shells: Vec<Member<'d>>,
    /// For each member, the named types that it was lifted out of. Two base classes may each have an `x`.
    homes: Vec<String>,
}

pub(super) fn covers_same_bytes(old: &Member<'_>, new: &Member<'_>, shift: i64) -> bool {
    old.run == new.run && old.shifted(shift).hull().bytes() == new.hull().bytes()
}

/// How many bits further on the new record starts, in whole bytes.
pub(super) fn shift(old: Placed<'_>, new: Placed<'_>) -> i64 {
    (new.1.bit / 8 * 8) as i64 - (old.1.bit / 8 * 8) as i64
}

/// The members of both, with flattened ones dissolved unless the other side has them whole under their name.
///
/// Across languages a named member is dissolved too where C has one without a name, such as a base class.
pub(super) fn both<'d>(sides: [(&'d Model, Placed<'d>); 2], budget: &Budget) -> [Listing<'d>; 2] {
    let names = sides.map(|(model, (definition, place))| -> HashSet<_> {
        model.dissolved(definition, place, budget).iter().map(|member| folded(&member.field.name)).collect()
    });
    if budget.is_spent() {
        return Default::default();
    }
    let list = |own: usize, unnamed: &HashSet<&str>| {
        let (model, theirs, mut listing) = (sides[own].0, &names[1 - own], Listing::default());
        let dissolves = |member: &Member<'_>| {
            let name = folded(&member.field.name);
            if member.field.flatten {
                names[own].contains(&name) || !theirs.contains(&name)
            } else {
                member.leaf.name().is_some_and(|ty| unnamed.contains(ty)) && !theirs.contains(&name) && budget.part(0)
            }
        };
        listing.add(model, sides[own].1, None, "", &dissolves);
        listing
    };
    let plain = [0, 1].map(|own| list(own, &HashSet::new()));
    if sides[0].0.language == sides[1].0.language {
        return plain;
    }
    [0, 1].map(|own| {
        let unnamed = plain[1 - own].shells.iter().filter(|shell| shell.field.name.is_empty());
        let Listing { members, shells, homes } = list(own, &unnamed.filter_map(|shell| shell.leaf.name()).collect());
        // C has no member without a value.
        let (members, homes) = members.into_iter().zip(homes).filter(|(member, _)| *member.leaf != Type::Unit).unzip();
        Listing { members, shells, homes }
    })
}

impl<'d> Listing<'d> {
    fn add(
        &mut self,
        model: &'d Model,
        (definition, place): Placed<'d>,
        run: Option<usize>,
        home: &str,
        dissolves: &dyn Fn(&Member<'_>) -> bool,
    ) {
        for member in model.members(definition, place) {
            let member = Member { run: run.unwrap_or(member.run), ..member };
            match member.composite() {
                Some(inner) if member.is_single() && member.pieces.len() == 1 && dissolves(&member) => {
                    let name = member.leaf.name().filter(|_| !inner.anonymous).unwrap_or_default();
                    self.add(model, (inner, member.place), Some(member.run), &(folded(name) + home), dissolves);
                    self.shells.push(member);
                }
                _ => {
                    self.members.push(member);
                    self.homes.push(home.to_owned());
                }
            }
        }
    }

    /// For each member, the position of its namesake in `new`. Of several, it is the one from the same type.
    pub fn namesakes(&self, new: &Self) -> Vec<Option<usize>> {
        let [old_names, new_names] = [&self.members, &new.members]
            .map(|all| all.iter().map(|member| member.field.name.as_str()).collect::<Vec<_>>());
        let mut at_home: HashMap<_, _> = new_names.iter().zip(&new.homes).zip(0..new_names.len()).rev().collect();
        let mut partners: Vec<_> = old_names.iter().zip(&self.homes).map(|key| at_home.remove(&key)).collect();
        let taken: HashSet<_> = partners.iter().flatten().copied().collect();
        let old_left: Vec<_> = (0..old_names.len()).filter(|index| partners[*index].is_none()).collect();
        let new_left: Vec<_> = (0..new_names.len()).filter(|index| !taken.contains(index)).collect();
        let [was, now] = [(&old_left, &old_names), (&new_left, &new_names)]
            .map(|(left, names)| left.iter().map(|index| names[*index]).collect::<Vec<_>>());
        for (index, partner) in old_left.iter().zip(pair(&was, &now, &FIELD_KEYS)) {
            partners[*index] = partner.map(|partner| new_left[partner]);
        }
        partners
    }
}
