//! Finds what a `derivedFrom` names.

use std::collections::HashMap;

use svd_parser::svd::{Cluster, Device, EnumeratedValues, Field, Peripheral, Register, RegisterCluster};

use super::Log;
use crate::budget::Budget;

/// An element, and the path at which the file defines it.
pub(super) type Placed<'a, T> = (String, &'a T);

/// An element and then each that it derives from, nearest first.
pub(super) struct Lineage<'a, T>(pub Vec<Placed<'a, T>>);

impl<'a, T> Lineage<'a, T> {
    /// What the nearest element that says anything says.
    pub(super) fn get<V>(&self, property: impl Fn(&'a T) -> Option<V>) -> Option<V> {
        self.0.iter().find_map(|(_, element)| property(element))
    }

    /// Each list of children that is not empty, with the path of its owner. The nearest comes last.
    pub(super) fn layers<C>(&self, list: impl Fn(&'a T) -> Option<&'a Vec<C>>) -> Vec<(&str, &'a [C])> {
        let lists = self.0.iter().rev().filter_map(|(path, element)| Some((path.as_str(), list(element)?.as_slice())));
        lists.filter(|(_, list)| !list.is_empty()).collect()
    }
}

/// The elements of one kind, by the last name of their path.
pub(super) struct Table<'a, T> {
    by_name: HashMap<&'a str, Vec<Placed<'a, T>>>,
    /// What each derived peripheral derives from, since a path may lead through it.
    bases: HashMap<&'a str, &'a str>,
    derived_from: fn(&T) -> Option<&str>,
}

impl<'a, T> Table<'a, T> {
    fn new(device: &'a Device, derived_from: fn(&T) -> Option<&str>) -> Self {
        let bases = device.peripherals.iter().filter_map(|one| Some((one.name.as_str(), one.derived_from.as_deref()?)));
        Self { by_name: HashMap::new(), bases: bases.collect(), derived_from }
    }

    fn add(&mut self, scope: &str, name: &'a str, element: &'a T) -> String {
        let path = if scope.is_empty() { name.to_owned() } else { format!("{scope}.{name}") };
        self.by_name.entry(name).or_default().push((path.clone(), element));
        path
    }

    /// Of the other elements whose path ends so, the one nearest to `from`.
    fn find(&self, wanted: &str, (from, seeker): &Placed<'a, T>, budget: &Budget) -> Option<&Placed<'a, T>> {
        let nearest = |wanted: &str| {
            let namesakes = self.by_name.get(wanted.rsplit('.').next()?).filter(|all| budget.steps(all.len()))?;
            let candidates = namesakes.iter().filter(|(path, element)| {
                let fits = path.strip_suffix(wanted).is_some_and(|scope| scope.is_empty() || scope.ends_with('.'));
                fits && !std::ptr::eq(*element, *seeker)
            });
            let shared = |path: &str| path.split('.').zip(from.split('.')).take_while(|(a, b)| a == b).count();
            candidates.min_by_key(|(path, _)| (std::cmp::Reverse(shared(path)), path.matches('.').count()))
        };
        nearest(wanted).or_else(|| {
            let (peripheral, rest) = wanted.split_once('.')?;
            let bases = std::iter::successors(self.bases.get(peripheral), |base| self.bases.get(*base));
            bases
                .take(self.bases.len())
                .take_while(|_| budget.steps(wanted.len()))
                .find_map(|base| nearest(&format!("{base}.{rest}")))
        })
    }

    pub(super) fn lineage(&self, path: String, element: &'a T, log: &mut Log) -> Lineage<'a, T> {
        let mut line = vec![(path, element)];
        loop {
            let last = &line[line.len() - 1];
            let Some(wanted) = (self.derived_from)(last.1).map(str::trim) else { return Lineage(line) };
            if !log.budget.steps(line.len() + last.0.len()) {
                return Lineage(line);
            }
            let problem = match self.find(wanted, last, &log.budget) {
                Some(base) if line.iter().any(|(_, seen)| std::ptr::eq(*seen, base.1)) => "derives from it in turn",
                Some(base) => {
                    line.push(base.clone());
                    continue;
                }
                None => "the file does not define",
            };
            log.warn(&last.0, format!("derives from `{wanted}`, which {problem}; it has only what it states itself"));
            return Lineage(line);
        }
    }
}

pub(super) struct Index<'a> {
    pub peripherals: Table<'a, Peripheral>,
    pub clusters: Table<'a, Cluster>,
    pub registers: Table<'a, Register>,
    pub fields: Table<'a, Field>,
    pub values: Table<'a, EnumeratedValues>,
}

impl<'a> Index<'a> {
    pub(super) fn new(device: &'a Device) -> Self {
        let mut index = Self {
            peripherals: Table::new(device, |element| element.derived_from.as_deref()),
            clusters: Table::new(device, |element| element.derived_from.as_deref()),
            registers: Table::new(device, |element| element.derived_from.as_deref()),
            fields: Table::new(device, |element| element.derived_from.as_deref()),
            values: Table::new(device, |element| element.derived_from.as_deref()),
        };
        for peripheral in &device.peripherals {
            let path = index.peripherals.add("", &peripheral.name, peripheral);
            index.add_members(&path, peripheral.registers.as_deref().unwrap_or_default());
        }
        index
    }

    fn add_members(&mut self, scope: &str, members: &'a [RegisterCluster]) {
        for member in members {
            match member {
                RegisterCluster::Cluster(cluster) => {
                    let path = self.clusters.add(scope, &cluster.name, cluster);
                    self.add_members(&path, &cluster.children);
                }
                RegisterCluster::Register(register) => {
                    let path = self.registers.add(scope, &register.name, register);
                    register.fields().for_each(|field| self.add_field(&path, field));
                }
            }
        }
    }

    fn add_field(&mut self, scope: &str, field: &'a Field) {
        let path = self.fields.add(scope, &field.name, field);
        for values in &field.enumerated_values {
            if let Some(name) = &values.name {
                self.values.add(&path, name, values);
            }
        }
    }
}
