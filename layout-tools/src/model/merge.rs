//! Turns the types that a reader met, perhaps many times over, into one of each with a name of its own.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Definition, Type};

/// A reader's types, which refer to each other by position: see [`reference`].
pub(crate) type Drafts = Vec<(String, Definition)>;

/// How one draft refers to the one at `index`.
pub(crate) fn reference(index: usize) -> Type {
    Type::Named(index.to_string())
}

/// The position that a [`reference`] holds.
pub(crate) fn position(name: &str) -> usize {
    name.parse().expect("drafts refer to each other by position")
}

pub(crate) fn merge(drafts: &Drafts) -> BTreeMap<String, Definition> {
    let classes = classify(drafts);
    // A struct keeps its name where an unrelated typedef has the same.
    let mut order: Vec<usize> = (0..drafts.len()).filter(|index| classes[*index] == *index).collect();
    order.sort_by_key(|index| drafts[*index].1.aliased.is_some());
    let (mut names, mut uses) = (HashMap::new(), HashMap::new());
    for index in &order {
        let name = &drafts[*index].0;
        let count = uses.entry(name).and_modify(|count| *count += 1).or_insert(1);
        names.insert(*index, if *count == 1 { name.clone() } else { format!("{name}#{count}") });
    }
    let mut paths = HashMap::<usize, BTreeSet<&String>>::new();
    for (class, (_, definition)) in classes.iter().zip(drafts) {
        paths.entry(*class).or_default().extend(definition.origin.iter().flat_map(|origin| &origin.paths));
    }
    let finish = |index: &usize| {
        let mut definition = drafts[*index].1.clone();
        if let Some(origin) = &mut definition.origin {
            origin.paths = paths[index].iter().copied().cloned().collect();
        }
        let types = definition.fields.iter_mut().map(|field| &mut field.ty).chain(&mut definition.aliased);
        for name in types.filter_map(Type::name_mut) {
            *name = names[&classes[position(name)]].clone();
        }
        (names[index].clone(), definition)
    };
    order.iter().map(finish).collect()
}

/// For each draft, the first that is the same type.
///
/// Types may be recursive, so this starts from those that look alike, and splits them until the
/// types inside them agree too.
fn classify(drafts: &Drafts) -> Vec<usize> {
    let outline = |(name, definition): &(String, Definition)| {
        let mut definition = Definition { origin: None, ..definition.clone() };
        let types = definition.fields.iter_mut().map(|field| &mut field.ty).chain(&mut definition.aliased);
        types.filter_map(Type::name_mut).for_each(String::clear);
        (name.clone(), definition)
    };
    let inside: Vec<Vec<usize>> =
        drafts.iter().map(|draft| draft.1.uses().filter_map(Type::name).map(position).collect()).collect();
    let mut classes = firsts(drafts.iter().map(outline));
    loop {
        let key = |(own, inside): (&usize, &Vec<usize>)| (*own, inside.iter().map(|i| classes[*i]).collect::<Vec<_>>());
        let finer = firsts(classes.iter().zip(&inside).map(key));
        if finer == classes {
            return classes;
        }
        classes = finer;
    }
}

fn firsts<K: std::hash::Hash + Eq>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut first = HashMap::new();
    keys.enumerate().map(|(index, key)| *first.entry(key).or_insert(index)).collect()
}
