//! Writes the modules. A type is defined in the first that has it, and the others re-export it.

use std::collections::{HashMap, HashSet};

use svd_parser::svd::Device;

use super::Log;
use super::naming::{self, Named};
use super::tree::Peripheral;
use super::types::{Contents, Entry, Id, Type, Types, Variant};
use crate::import::doc;
use crate::import::names::{Case, Scope};
use crate::import::writer::{Writer, hex};

/// A program uses a few of a device's registers, and the rest are no mistake.
const ALLOW: &str = "#[allow(dead_code, unused_imports, clippy::enum_variant_names)]";

struct Module<'a> {
    ident: String,
    peripheral: &'a Peripheral<'a>,
    block: Option<Id>,
    names: HashMap<Id, Named>,
}

struct Emitter<'a> {
    types: &'a Types,
    modules: &'a [Module<'a>],
    /// The module that defines each type.
    homes: HashMap<Id, usize>,
}

pub(super) fn device(
    device: &Device,
    peripherals: &[Peripheral<'_>],
    blocks: &[Option<Id>],
    types: &Types,
    log: &mut Log,
) -> String {
    let mut scope = Scope::without(&["core", "std", "layout_core"]);
    let modules = peripherals.iter().zip(blocks).map(|(peripheral, block)| Module {
        ident: naming::claim(&mut scope, &peripheral.name, Case::Snake, &[], &peripheral.name, log),
        peripheral,
        block: *block,
        names: block.map(|block| naming::module(&peripheral.name, block, types)).unwrap_or_default(),
    });
    let modules: Vec<_> = modules.collect();
    let (mut homes, mut order) = (HashMap::new(), Vec::from_iter(0..modules.len()));
    order.sort_by_key(|index| modules[*index].peripheral.is_derived);
    for index in order {
        modules[index].names.keys().for_each(|id| _ = homes.entry(*id).or_insert(index));
    }

    let (mut out, emitter) = (Writer::default(), Emitter { types, modules: &modules, homes });
    out.comment(&format!("The registers of {}, written by `overlay import` from its SVD file.", device.name));
    // Vendors' terms often ask that they go with whatever is made from the file.
    for paragraph in
        device.license_text.iter().flat_map(|text| text.split("\\n")).filter(|text| !text.trim().is_empty())
    {
        out.comment(paragraph);
    }
    (0..modules.len()).for_each(|index| emitter.module(index, &mut out));
    interrupts(peripherals, &scope.claim("interrupts", Case::Snake, &[]).ident, &mut out, log);
    out.finish()
}

fn summary(description: &str, name: &str) -> String {
    Some(doc::description(description)).filter(|text| !text.is_empty()).unwrap_or_else(|| doc::code(name))
}

fn interrupts(peripherals: &[Peripheral<'_>], module: &str, out: &mut Writer, log: &mut Log) {
    let mut seen = HashSet::new();
    let all = peripherals.iter().flat_map(|peripheral| peripheral.interrupts.iter().map(move |one| (peripheral, one)));
    let mut all: Vec<_> = all.filter(|(_, one)| seen.insert((&one.name, one.value))).collect();
    if all.is_empty() {
        return;
    }
    all.sort_by_key(|(_, interrupt)| interrupt.value);
    out.gap();
    out.doc(&["The numbers of the interrupts."]);
    out.line("#[allow(dead_code)]");
    out.block(&format!("pub mod {module}"), |out| {
        let mut scope = Scope::default();
        for (peripheral, interrupt) in all {
            let part = format!("{}.{}", peripheral.name, interrupt.name);
            let ident = naming::claim(&mut scope, &interrupt.name, Case::Upper, &[], &part, log);
            out.doc(&[summary(interrupt.description.as_deref().unwrap_or_default(), &interrupt.name)]);
            out.define(&format!("pub const {ident}: u32"), &interrupt.value.to_string());
        }
    });
}

impl Emitter<'_> {
    fn module(&self, index: usize, out: &mut Writer) {
        let Module { ident, peripheral, block, .. } = &self.modules[index];
        out.gap();
        out.doc(&[summary(&peripheral.description, &peripheral.name)]);
        out.line(ALLOW);
        out.block(&format!("pub mod {ident}"), |out| {
            let twin = block.map(|block| self.homes[&block]).filter(|home| *home != index);
            match twin {
                Some(home) => out.line(&format!("pub use super::{}::*;", self.modules[home].ident)),
                None if block.is_some() => out.line("use layout_core::Overlay;"),
                None => {}
            }
            out.gap();
            out.doc(&[format!("The address of {}.", doc::code(&peripheral.name))]);
            out.define("pub const BASE: usize", &hex(peripheral.base, 8));
            match (*block, twin) {
                (Some(block), Some(_)) => self.reexport(index, block, out),
                (Some(block), None) => self.tree(index, block, &mut HashSet::new(), out),
                (None, _) => {}
            }
        });
    }

    /// A type, and after it those of its fields.
    fn tree(&self, module: usize, id: Id, done: &mut HashSet<Id>, out: &mut Writer) {
        if done.insert(id) {
            if self.homes[&id] == module {
                self.define(&self.modules[module], id, out)
            } else {
                self.reexport(module, id, out)
            }
            self.types[id].children().for_each(|(child, _)| self.tree(module, child, done, out));
        }
    }

    fn reexport(&self, module: usize, id: Id, out: &mut Writer) {
        let home = &self.modules[self.homes[&id]];
        let (there, here) = (&home.names[&id].ident, &self.modules[module].names[&id].ident);
        let suffixes = [""].into_iter().chain(self.types[id].suffixes().iter().map(|(_, suffix)| *suffix));
        let mut items: Vec<_> =
            suffixes
                .map(|suffix| {
                    if there == here { format!("{here}{suffix}") } else { format!("{there}{suffix} as {here}{suffix}") }
                })
                .collect();
        items.sort();
        out.gap();
        out.reexport(&format!("super::{}", home.ident), &items);
    }

    fn define(&self, module: &Module<'_>, id: Id, out: &mut Writer) {
        let (definition, Named { ident, users }) = (&self.types[id], &module.names[&id]);
        let users = match &users[..] {
            [] => doc::code(&module.peripheral.name),
            [one] => doc::code(one),
            [one, two] => format!("{} and {}", doc::code(one), doc::code(two)),
            [one, others @ ..] => format!("{} and {} others", doc::code(one), others.len()),
        };
        let (noun, derives) = match definition.contents {
            Contents::Block(_) => ("registers", ""),
            Contents::Word(_) => ("fields", ""),
            Contents::Enum { .. } => ("values", ", Clone, Copy, Debug, PartialEq, Eq"),
        };
        out.gap();
        out.doc(&[format!("The {noun} of {users}.")]);
        out.line(&format!("#[derive(Overlay{derives})]"));
        out.overlay(&definition.keys);
        match &definition.contents {
            Contents::Block(entries) | Contents::Word(entries) => {
                out.block(&format!("pub struct {ident}"), |out| entries.iter().for_each(|one| entry(one, module, out)));
            }
            Contents::Enum { repr, variants } => {
                repr.iter().for_each(|repr| out.line(&format!("#[repr({repr})]")));
                out.block(&format!("pub enum {ident}"), |out| variants.iter().for_each(|one| variant(one, *repr, out)));
            }
        }
    }
}

fn entry(entry: &Entry, module: &Module<'_>, out: &mut Writer) {
    let element = match &entry.ty {
        Type::Plain(name) => *name,
        Type::Defined(id, _) => &module.names[id].ident,
    };
    let ty = entry.len.map_or_else(|| element.to_owned(), |len| format!("[{element}; {len}]"));
    out.doc(&entry.doc);
    out.overlay(&entry.keys);
    if entry.ident.starts_with('_') {
        out.line(&format!("{}: {ty},", entry.ident))
    } else {
        out.field(&entry.ident, &ty)
    }
}

fn variant(variant: &Variant, repr: Option<&str>, out: &mut Writer) {
    let value = if variant.value > 0xFF { hex(variant.value, 2) } else { variant.value.to_string() };
    out.doc(&variant.doc);
    match repr.filter(|_| variant.is_other) {
        Some(repr) => {
            out.overlay(&["other"]);
            out.variant(&format!("{}({repr})", variant.ident), &value);
        }
        None => out.variant(&variant.ident, &value),
    }
}
