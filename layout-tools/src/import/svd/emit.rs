//! Writes the modules. A type is defined in the first that has it, and the others re-export it.

use std::collections::HashSet;

use svd_parser::svd::Device;

use super::Log;
use super::chip::{Chip, Module};
use super::naming::{self, Named};
use super::types::{Block, Definition, Entry, Id, Type, Variant, integer_bits};
use crate::import::doc;
use crate::import::names::{Case, Scope};
use crate::import::writer::{Writer, hex};
use crate::model::Access;

/// A program uses a few of a device's registers, and the rest are no mistake.
const ALLOW: &str = "#[allow(dead_code, unused_imports, clippy::enum_variant_names)]";

/// The whole device as one file.
pub(super) fn source(chip: &Chip<'_>, log: &mut Log) -> String {
    let mut out = Writer::default();
    heading(chip.device, &mut out);
    for (index, module) in chip.modules.iter().enumerate() {
        introduce(module, &mut out);
        out.block(&format!("pub mod {}", module.ident), |out| contents(chip, index, out));
    }
    interrupts(chip, &mut out, log);
    out.finish()
}

pub(super) fn heading(device: &Device, out: &mut Writer) {
    out.comment(&format!("The registers of {}, written by `overlay import` from its SVD file.", device.name));
    // Vendors' terms often ask that they go with whatever is made from the file.
    for paragraph in
        device.license_text.iter().flat_map(|text| text.split("\\n")).filter(|text| !text.trim().is_empty())
    {
        out.comment(paragraph);
    }
}

/// What goes before `pub mod`.
pub(super) fn introduce(module: &Module<'_>, out: &mut Writer) {
    out.gap();
    out.doc(&[summary(&module.peripheral.description, &module.peripheral.name)]);
    out.line(ALLOW);
}

pub(super) fn summary(description: &str, name: &str) -> String {
    Some(doc::description(description)).filter(|text| !text.is_empty()).unwrap_or_else(|| doc::code(name))
}

/// The module of the interrupts' numbers.
pub(super) fn interrupts(chip: &Chip<'_>, out: &mut Writer, log: &mut Log) {
    let mut seen = HashSet::new();
    let all = chip
        .modules
        .iter()
        .map(|module| &module.peripheral)
        .flat_map(|peripheral| peripheral.interrupts.iter().map(move |one| (peripheral, one)));
    let mut all: Vec<_> = all.filter(|(_, one)| seen.insert((&one.name, one.value))).collect();
    if all.is_empty() {
        return;
    }
    all.sort_by_key(|(_, interrupt)| interrupt.value);
    out.gap();
    out.doc(&["The numbers of the interrupts."]);
    out.line("#[allow(dead_code)]");
    out.block(&format!("pub mod {}", chip.interrupts_module), |out| {
        let mut scope = Scope::default();
        for (peripheral, interrupt) in all {
            let part = format!("{}.{}", peripheral.name, interrupt.name);
            let ident = naming::claim(&mut scope, &interrupt.name, Case::Upper, &[], &part, log);
            out.doc(&[summary(interrupt.description.as_deref().unwrap_or_default(), &interrupt.name)]);
            out.define(&format!("pub const {ident}: u32"), &interrupt.value.to_string());
        }
    });
}

/// What one peripheral's module holds.
pub(super) fn contents(chip: &Chip<'_>, index: usize, out: &mut Writer) {
    let Module { peripheral, block, .. } = &chip.modules[index];
    let twin = block.map(|block| chip.homes[&block]).filter(|home| *home != index);
    match twin {
        Some(home) => out.line(&format!("pub use super::{}::*;", chip.modules[home].ident)),
        None if block.is_some() => out.line("use layout_core::Overlay;"),
        None => {}
    }
    out.gap();
    out.doc(&[format!("The address of {}.", doc::code(&peripheral.name))]);
    out.define("pub const BASE: usize", &hex(peripheral.base, 8));
    match (*block, twin) {
        (Some(block), Some(_)) => reexport(chip, index, block, out),
        (Some(block), None) => tree(chip, index, block, &mut HashSet::new(), out),
        (None, _) => {}
    }
}

/// A type, and after it those of its fields.
fn tree(chip: &Chip<'_>, module: usize, id: Id, done: &mut HashSet<Id>, out: &mut Writer) {
    if done.insert(id) {
        if chip.homes[&id] == module {
            define(&chip.types[id], &chip.modules[module], id, out)
        } else {
            reexport(chip, module, id, out)
        }
        chip.types[id].children().for_each(|(child, _)| tree(chip, module, child, done, out));
    }
}

fn reexport(chip: &Chip<'_>, module: usize, id: Id, out: &mut Writer) {
    let home = &chip.modules[chip.homes[&id]];
    let (there, here) = (&home.names[&id].ident, &chip.modules[module].names[&id].ident);
    let suffixes = [""].into_iter().chain(chip.types[id].suffixes().iter().map(|(_, suffix)| *suffix));
    let item =
        |suffix| if there == here { format!("{here}{suffix}") } else { format!("{there}{suffix} as {here}{suffix}") };
    let mut items: Vec<_> = suffixes.map(item).collect();
    items.sort();
    out.gap();
    out.reexport(&format!("super::{}", home.ident), &items);
}

fn define(definition: &Definition, module: &Module<'_>, id: Id, out: &mut Writer) {
    let Named { ident, users } = &module.names[&id];
    let users = match &users[..] {
        [] => doc::code(&module.peripheral.name),
        [one] => doc::code(one),
        [one, two] => format!("{} and {}", doc::code(one), doc::code(two)),
        [one, others @ ..] => format!("{} and {} others", doc::code(one), others.len()),
    };
    let (noun, derives) = match definition {
        Definition::Block(_) => ("registers", ""),
        Definition::Word { .. } => ("fields", ""),
        Definition::Enum { .. } => ("values", ", Clone, Copy, Debug, PartialEq, Eq"),
    };
    out.gap();
    out.doc(&[format!("The {noun} of {users}.")]);
    out.line(&format!("#[derive(Overlay{derives})]"));
    match definition {
        Definition::Block(Block { size, is_padded, mirrors, entries, .. }) => {
            let end = format!("{} = {}", if *is_padded { "pad_to" } else { "size" }, hex(*size, 2));
            let mirrors = mirrors.stated().map(|(key, offset)| format!("{key} = {}", hex(offset.into(), 2)));
            out.overlay(&Vec::from_iter(["registers".to_owned(), end].into_iter().chain(mirrors)));
            let digits = format!("{size:X}").len().max(2);
            out.block(&format!("pub struct {ident}"), |out| {
                for one in entries {
                    entry(one, format!("at = {}", hex(one.offset, digits)), |stride| hex(stride, 2), module, out);
                }
            });
        }
        Definition::Word { bits, default, entries } => {
            out.overlay(&Vec::from_iter([format!("word = u{bits}")].into_iter().chain(default_key(*default, *bits))));
            out.block(&format!("pub struct {ident}"), |out| {
                for one in entries {
                    let place = match one.size {
                        1 => format!("bit = {}", one.offset),
                        bits => format!("bits = {}..={}", one.offset, one.offset + bits - 1),
                    };
                    entry(one, place, |stride| stride.to_string(), module, out);
                }
            });
        }
        Definition::Enum { bits, is_exhaustive, variants } => {
            let keys = [format!("bits = {bits}")].into_iter().chain(is_exhaustive.then(|| "exhaustive".to_owned()));
            out.overlay(&Vec::from_iter(keys));
            // Without a `repr` a discriminant is an `isize`, which may have 16 bits.
            let needs_repr = variants.iter().any(|variant| variant.is_other || variant.value > 0x7FFF);
            let repr = needs_repr.then(|| format!("u{}", integer_bits(*bits)));
            repr.iter().for_each(|repr| out.line(&format!("#[repr({repr})]")));
            out.block(&format!("pub enum {ident}"), |out| {
                variants.iter().for_each(|one| variant(one, repr.as_deref(), out))
            });
        }
    }
}

fn default_key(value: u64, bits: u64) -> Option<String> {
    (value != 0).then(|| format!("default = {}", hex(value, bits as usize / 4)))
}

/// `place` is the key that says where it is, and `spell` writes a stride.
fn entry(entry: &Entry, place: String, spell: fn(u64) -> String, module: &Module<'_>, out: &mut Writer) {
    let element = match &entry.ty {
        Type::Bool => "bool".to_owned(),
        Type::Integer(bits) => format!("u{bits}"),
        Type::Defined(id, _) => module.names[id].ident.clone(),
    };
    let ty = entry.array.map_or_else(|| element.clone(), |(_, len)| format!("[{element}; {len}]"));
    let keys = [
        Some(place),
        entry
            .array
            .filter(|(stride, _)| *stride != entry.size)
            .map(|(stride, _)| format!("stride = {}", spell(stride))),
        entry.is_alias.then(|| "alias".to_owned()),
        (entry.usage.access != Access::ReadWrite).then(|| format!("access = {}", entry.usage.access)),
        entry.usage.read_effect.then(|| "read_effect".to_owned()),
        default_key(entry.usage.default, entry.size * 8),
    ];
    out.doc(&entry.doc);
    out.overlay(&Vec::from_iter(keys.into_iter().flatten()));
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
