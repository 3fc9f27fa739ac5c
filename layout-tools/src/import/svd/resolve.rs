//! Selects peripherals, follows `derivedFrom`, and hands defaults down.

use std::collections::HashSet;
use std::rc::Rc;

use svd_parser::svd::{self, Device, DimElement, MaybeArray, RegisterCluster, RegisterProperties, WriteConstraint};

use super::derived::{Index, Lineage};
use super::inherit::{merge, merge_lists, merge_values};
use super::limits::DEEPEST;
use super::tree::{Behaviour, Body, Field, Head, Member, Peripheral, Register, indexed, pay_for};
use super::{Log, glob};
use crate::error::{Result, bail};
use crate::import::doc;
use crate::import::writer::hex;

struct Resolver<'a, 'b> {
    index: Index<'a>,
    log: &'b mut Log,
    /// The peripherals that anything was taken from.
    sources: HashSet<String>,
    /// The clusters that are being resolved, outermost first.
    open: Vec<&'a [RegisterCluster]>,
}

pub(super) struct Resolved<'a> {
    pub peripherals: Vec<Peripheral<'a>>,
    /// The names of those that they draw on.
    pub sources: HashSet<String>,
    /// The names of all in the file, wanted or not.
    pub names: Vec<String>,
}

/// The peripherals that are wanted, or all if none is named.
pub(super) fn peripherals<'a>(device: &'a Device, wanted: &[String], log: &mut Log) -> Result<Resolved<'a>> {
    let mut resolver = Resolver { index: Index::new(device), log, sources: HashSet::new(), open: Vec::new() };
    let mut defaults = device.default_register_properties;
    defaults.size = defaults.size.or(Some(device.width));
    let (mut found, mut names) = (Vec::new(), Vec::new());
    for peripheral in &device.peripherals {
        // What is amiss with a peripheral matters only if it is wanted.
        let mut log = Log::new(&resolver.log.budget);
        let line = resolver.index.peripherals.lineage(peripheral.name.clone(), peripheral, &mut log);
        let description = line.get(|one| one.description.as_deref());
        let mut elements = head(&line, "", &peripheral.name, description, peripheral.base_address).elements(&mut log);
        log.check(&peripheral.name)?;
        names.extend(elements.iter().map(|element| element.name.clone()));
        let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|one| glob::matches(one, name));
        elements.retain(|element| is_wanted(&element.name));
        if elements.is_empty() && !is_wanted(&peripheral.name) {
            continue;
        }
        log.warnings.iter().for_each(|warning| resolver.log.warn(&warning.part, &warning.message));
        resolver.note_sources(&line);
        let properties = inherit(&line, |one| &one.default_register_properties, defaults);
        let members = resolver.members(&peripheral.name, &line.layers(|one| one.registers.as_ref()), properties);
        // The first has been paid for.
        for _ in elements.iter().skip(1) {
            pay_for(&members, &log.budget);
            log.budget.steps(size_of_val(&peripheral.interrupt[..]));
        }
        log.check(&peripheral.name)?;
        found.extend(elements.into_iter().map(|element| Peripheral {
            name: element.name,
            description: element.description,
            base: element.offset,
            is_derived: line.0.len() > 1,
            interrupts: &peripheral.interrupt,
            members: members.clone(),
        }));
    }
    if names.is_empty() {
        bail!("it describes no peripheral that can be read");
    }
    if let Some(missing) = wanted.iter().find(|one| !names.iter().any(|name| glob::matches(one, name))) {
        names.sort();
        bail!("there is no peripheral `{missing}`; there are {}", doc::one_line(&names.join(", ")));
    }
    Ok(Resolved { peripherals: found, sources: resolver.sources, names })
}

/// `owner` is the path of the part that has this one, by inheritance or otherwise.
fn head<'a, T>(
    line: &Lineage<'a, MaybeArray<T>>,
    owner: &str,
    name: &str,
    description: Option<&str>,
    offset: u64,
) -> Head<'a> {
    let dim = |element: &'a MaybeArray<T>| -> Option<&'a DimElement> {
        if let MaybeArray::Array(_, dim) = element { Some(dim) } else { None }
    };
    let dim = line.get(dim).filter(|_| name.contains("%s"));
    let index_names = dim.iter().flat_map(|dim| &dim.dim_array_index).flat_map(|names| &names.values);
    let notes =
        index_names.filter_map(|index| Some(format!("Element {} is {}.", index.value?, doc::code(&index.name))));
    Head {
        part: if owner.is_empty() { name.to_owned() } else { format!("{owner}.{name}") },
        name: name.to_owned(),
        stem: indexed(name, ""),
        description: description.unwrap_or_default().to_owned(),
        notes: notes.collect(),
        offset,
        dim,
    }
}

fn inherit<'a, T>(
    line: &Lineage<'a, T>,
    own: impl Fn(&'a T) -> &'a RegisterProperties,
    mut outer: RegisterProperties,
) -> RegisterProperties {
    outer.size = line.get(|element| own(element).size).or(outer.size);
    outer.access = line.get(|element| own(element).access).or(outer.access);
    outer.reset_value = line.get(|element| own(element).reset_value).or(outer.reset_value);
    outer.reset_mask = line.get(|element| own(element).reset_mask).or(outer.reset_mask);
    outer.protection = line.get(|element| own(element).protection).or(outer.protection);
    outer
}

fn constraint_note(constraint: Option<WriteConstraint>) -> Option<String> {
    match constraint? {
        WriteConstraint::WriteAsRead(true) => Some("Write only the value that was read.".to_owned()),
        WriteConstraint::UseEnumeratedValues(true) => Some("Write only a value that has a name.".to_owned()),
        WriteConstraint::Range(range) => Some(format!("Write only {} to {}.", range.min, range.max)),
        _ => None,
    }
}

impl<'a> Resolver<'a, '_> {
    fn note_sources<T>(&mut self, line: &Lineage<'a, T>) {
        for owner in line.0.iter().filter_map(|(path, _)| path.split('.').next()) {
            if !self.sources.contains(owner) {
                self.sources.insert(owner.to_owned());
            }
        }
    }

    fn members(
        &mut self,
        owner: &str,
        layers: &[(&str, &'a [RegisterCluster])],
        outer: RegisterProperties,
    ) -> Vec<Member<'a>> {
        let mut merged = Vec::new();
        for (scope, members) in layers {
            self.open.push(members);
            let resolved = members.iter().filter_map(|member| match member {
                _ if self.log.budget.is_spent() => None,
                RegisterCluster::Register(register) => Some(self.register(owner, scope, register, outer)),
                RegisterCluster::Cluster(cluster) => self.cluster(owner, scope, cluster, outer),
            });
            let resolved = resolved.collect();
            self.open.pop();
            merge(&mut merged, resolved, self.log);
        }
        merged
    }

    fn cluster(
        &mut self,
        owner: &str,
        scope: &str,
        cluster: &'a svd::Cluster,
        outer: RegisterProperties,
    ) -> Option<Member<'a>> {
        let line = self.index.clusters.lineage(format!("{scope}.{}", cluster.name), cluster, self.log);
        self.note_sources(&line);
        let description = line.get(|one| one.description.as_deref());
        let head = head(&line, owner, &cluster.name, description, cluster.address_offset.into());
        self.log.inherits(&head.part, &line.0[0].0);
        let layers = line.layers(|one| Some(&one.children));
        if layers.iter().any(|(_, members)| self.open.iter().any(|open| std::ptr::eq(*open, *members))) {
            self.log.warn(&head.part, "derives from a cluster that holds it; left out");
            return None;
        } else if self.open.len() > DEEPEST {
            self.log.warn(&head.part, format!("is nested more than {DEEPEST} deep through `derivedFrom`; left out"));
            return None;
        }
        head.pay(&self.log.budget);
        let members = self.members(&head.part, &layers, inherit(&line, |one| &one.default_register_properties, outer));
        Some(Member {
            head,
            is_alternate: cluster.alternate_cluster.is_some(),
            group: None,
            body: Body::Cluster(members),
        })
    }

    fn register(
        &mut self,
        owner: &str,
        scope: &str,
        register: &'a svd::Register,
        outer: RegisterProperties,
    ) -> Member<'a> {
        let line = self.index.registers.lineage(format!("{scope}.{}", register.name), register, self.log);
        self.note_sources(&line);
        let properties = inherit(&line, |one| &one.properties, outer);
        let description = line.get(|one| one.description.as_deref());
        let mut head = head(&line, owner, &register.name, description, register.address_offset.into());
        let bits = properties.size.unwrap_or(32);
        head.notes.extend(constraint_note(line.get(|one| one.write_constraint)));
        head.notes.extend(line.get(|one| one.datatype).map(|ty| format!("Its type in C is `{}`.", ty.as_str())));
        head.notes.extend(properties.protection.and_then(|protection| match protection {
            svd::Protection::Secure => Some("Only secure code may access it.".to_owned()),
            svd::Protection::Privileged => Some("Only privileged code may access it.".to_owned()),
            svd::Protection::NonSecure => None,
        }));
        let (budget, mut fields) = (Rc::clone(&self.log.budget), Vec::new());
        head.pay(&budget);
        self.log.inherits(&head.part, &line.0[0].0);
        for (scope, layer) in line.layers(|one| one.fields.as_ref()) {
            let own = layer.iter().map(|field| self.field(&head.part, scope, field));
            let own = own.take_while(|field| field.pay(&budget)).collect();
            merge(&mut fields, own, self.log);
        }
        let ones = |bits: u64| u64::MAX.checked_shr(64 - bits.min(64) as u32).unwrap_or(0);
        let used = fields.iter().map(|field| ones(field.bits).checked_shl(field.head.offset as u32).unwrap_or(0));
        let used = used.reduce(|a, b| a | b).unwrap_or(u64::MAX) & ones(bits.into());
        match properties.reset_mask.map(|mask| used & !mask) {
            None | Some(0) => {}
            Some(unknown) if unknown == used => head.notes.push("Its value after a reset is not defined.".to_owned()),
            Some(unknown) => head.notes.push(format!("The bits `{}` are not defined after a reset.", hex(unknown, 2))),
        }
        let body = Body::Register(Register {
            bits: bits.into(),
            reset: properties.reset_value.unwrap_or(0),
            owns_reset: line.get(|one| one.properties.reset_value).is_some(),
            default_access: outer.access.unwrap_or(svd::Access::ReadWrite),
            behaviour: Behaviour {
                access: line.get(|one| one.properties.access),
                write: line.get(|one| one.modified_write_values),
                read: line.get(|one| one.read_action),
            },
            fields,
        });
        let group = register.alternate_group.as_deref();
        Member { head, is_alternate: group.is_some() || register.alternate_register.is_some(), group, body }
    }

    fn field(&mut self, owner: &str, scope: &str, field: &'a svd::Field) -> Field<'a> {
        let line = self.index.fields.lineage(format!("{scope}.{}", field.name), field, self.log);
        self.note_sources(&line);
        let mut head =
            head(&line, owner, &field.name, line.get(|one| one.description.as_deref()), field.bit_range.offset.into());
        head.notes.extend(constraint_note(line.get(|one| one.write_constraint)));
        self.log.inherits(&head.part, &line.0[0].0);
        let mut values = Vec::new();
        for (scope, sets) in line.layers(|one| Some(&one.enumerated_values)) {
            let mut own = Vec::new();
            for set in sets {
                let (line, mut runs) = (self.index.values.lineage(scope.to_owned(), set, self.log), Vec::new());
                self.note_sources(&line);
                for (_, layer) in line.layers(|one| Some(&one.values)) {
                    merge_values(&mut runs, layer, &self.log.budget);
                }
                let usage = line.get(|one| one.usage).unwrap_or_default();
                own.extend(runs.into_iter().map(|run| (usage, run)));
            }
            merge_lists(&mut values, own);
        }
        Field {
            head,
            bits: line.get(|one| Some(one.bit_range.width).filter(|width| *width != 0)).unwrap_or(0).into(),
            behaviour: Behaviour {
                access: line.get(|one| one.access),
                write: line.get(|one| one.modified_write_values),
                read: line.get(|one| one.read_action),
            },
            values,
        }
    }
}
