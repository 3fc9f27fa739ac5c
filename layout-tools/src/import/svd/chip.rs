//! The device with a name for every module and type. A file, a crate and a model are all made from this.

use std::collections::{BTreeSet, HashMap};

use svd_parser::svd::Device;

use super::Log;
use super::naming::{self, Named};
use super::parse::Cpu;
use super::tree::Peripheral;
use super::types::{Id, Types};
use crate::import::names::{Case, Scope};

pub(super) struct Chip<'a> {
    pub device: &'a Device,
    pub cpu: Cpu,
    pub types: Types,
    pub modules: Vec<Module<'a>>,
    /// The module that defines each type. The others re-export it.
    pub homes: HashMap<Id, usize>,
    /// The name of the module that has the interrupts' numbers.
    pub interrupts_module: String,
}

pub(super) struct Module<'a> {
    pub ident: String,
    pub peripheral: Peripheral<'a>,
    pub block: Option<Id>,
    pub names: HashMap<Id, Named>,
}

impl<'a> Chip<'a> {
    /// No module gets a name that is `taken`.
    pub(super) fn new(
        device: &'a Device,
        cpu: Cpu,
        blocks: impl Iterator<Item = (Peripheral<'a>, Option<Id>)>,
        types: Types,
        taken: &[&str],
        log: &mut Log,
    ) -> Self {
        let mut scope = Scope::without(&[&["core", "std", "layout_core"], taken].concat());
        let modules = blocks.map(|(peripheral, block)| Module {
            ident: naming::claim(&mut scope, &peripheral.name, Case::Snake, &[], &peripheral.name, log),
            names: block.map(|block| naming::module(&peripheral.name, block, &types)).unwrap_or_default(),
            peripheral,
            block,
        });
        let modules: Vec<_> = modules.collect();
        let (mut homes, mut order) = (HashMap::new(), Vec::from_iter(0..modules.len()));
        order.sort_by_key(|index| modules[*index].peripheral.is_derived);
        for index in order {
            modules[index].names.keys().for_each(|id| _ = homes.entry(*id).or_insert(index));
        }
        let interrupts_module = scope.claim("interrupts", Case::Snake, &[]).ident;
        Self { device, cpu, types, modules, homes, interrupts_module }
    }

    /// The other modules from which this one takes types. Where it takes its whole block, that is one.
    pub(super) fn needs(&self, index: usize) -> BTreeSet<usize> {
        let module = &self.modules[index];
        match module.block.map(|block| self.homes[&block]) {
            Some(twin) if twin != index => [twin].into(),
            _ => module.names.keys().map(|id| self.homes[id]).filter(|home| *home != index).collect(),
        }
    }
}
