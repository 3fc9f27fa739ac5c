//! The device as the model that the reports read. It says what the derive makes of the imported source.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::chip::Chip;
use super::types::{self, Entry, Id};
use crate::error::Result;
use crate::import::names::{Case, Scope};
use crate::import::{Warning, doc};
use crate::model::{Definition, Field, Kind, Language, Model, Type};

/// For each peripheral with registers, the type that defines them.
type Owners = HashMap<String, String>;

pub(super) fn describe(chip: &Chip<'_>) -> Result<(Model, Owners)> {
    let mut scope = Scope::default();
    let blocks = Vec::from_iter(
        chip.modules.iter().map(|module| scope.claim(&module.ident.replace("r#", ""), Case::Camel, &[]).ident),
    );
    let name = |id: Id| match (&chip.modules[chip.homes[&id]], &blocks[chip.homes[&id]]) {
        (home, block) if home.block == Some(id) => block.clone(),
        (home, block) => format!("{block}::{}", home.names[&id].ident),
    };
    let mut types: BTreeMap<_, _> =
        chip.homes.keys().map(|id| (name(*id), definition(&chip.types[*id], &name))).collect();
    let mut owners = Owners::new();
    for (module, own) in chip.modules.iter().zip(&blocks) {
        let Some(block) = module.block.map(name) else { continue };
        let Definition { bits, align, .. } = types[&block];
        let aliased = Some(Type::Named(block.clone()));
        types.entry(own.clone()).or_insert(Definition { align, aliased, ..Definition::new(Kind::Typedef, bits) });
        owners.insert(doc::one_line(&module.peripheral.name), block);
    }
    let peripherals = || chip.modules.iter().map(|module| &module.peripheral);
    let mut seen = HashSet::new();
    let interrupts = peripherals().flat_map(|one| one.interrupts).filter(|one| seen.insert((&one.name, one.value)));
    for (name, bits, mut values) in [
        ("addresses", 64, Vec::from_iter(peripherals().map(|one| (&one.name, one.base)))),
        ("interrupts", 32, Vec::from_iter(interrupts.map(|one| (&one.name, one.value.into())))),
    ] {
        let mut scope = Scope::default();
        values.sort_by_key(|(_, value)| *value);
        let values =
            Vec::from_iter(values.into_iter().map(|(name, value)| (scope.claim_verbatim(name).ident, value.into())));
        if !values.is_empty() {
            types.insert(name.to_owned(), Definition { values, ..Definition::new(Kind::Enum, bits) });
        }
    }
    Ok((Model::new(Language::Rust, None, types)?, owners))
}

fn definition(definition: &types::Definition, name: &dyn Fn(Id) -> String) -> Definition {
    match definition {
        types::Definition::Block(block) => Definition {
            align: block.align,
            mirrors: block.mirrors,
            fields: block.entries.iter().map(|entry| field(entry, 8, name)).collect(),
            ..Definition::new(Kind::Registers, block.size * 8)
        },
        types::Definition::Word { bits, default, entries } => Definition {
            default: (*default).into(),
            fields: entries.iter().map(|entry| field(entry, 1, name)).collect(),
            ..Definition::new(Kind::Word, *bits)
        },
        types::Definition::Enum { bits, variants, .. } => {
            let named = variants.iter().filter(|variant| !variant.is_other);
            Definition {
                values: named.map(|variant| (variant.ident.clone(), variant.value.into())).collect(),
                other: variants.iter().find(|variant| variant.is_other).map(|variant| variant.ident.clone()),
                ..Definition::new(Kind::Enum, *bits)
            }
        }
    }
}

/// `unit` is the number of bits that the entry's offset and size count in.
fn field(entry: &Entry, unit: u64, name: &dyn Fn(Id) -> String) -> Field {
    let element = match entry.ty {
        types::Type::Bool => Type::Bool,
        types::Type::Integer(bits) => Type::Int { bits, signed: false },
        types::Type::Defined(id, _) => Type::Named(name(id)),
    };
    let (ty, stride, span) = match entry.array {
        Some((stride, len)) => (Type::Array(element.into(), len), stride, stride * (len - 1) + entry.size),
        None => (element, 0, entry.size),
    };
    Field {
        bit: entry.offset * unit,
        width: entry.size * unit,
        span: span * unit,
        stride: stride * unit,
        bitfield: unit == 1,
        alias: entry.is_alias,
        reserved: entry.ident.starts_with('_'),
        access: entry.usage.access,
        read_effect: entry.usage.read_effect,
        default: Vec::from_iter((entry.usage.default != 0).then_some(entry.usage.default.into())),
        ..Field::new(entry.ident.trim_start_matches("r#"), ty)
    }
}

/// The warnings of a model: each starts with the type that it is about. A name that had to change hides nothing.
pub(super) fn warnings(all: Vec<Warning>, owners: &Owners) -> Vec<String> {
    let mut by_type = BTreeMap::<_, Vec<_>>::new();
    for warning in all.into_iter().filter(|warning| !warning.message.starts_with("its name ")) {
        by_type.entry(warning.part.split('.').next().and_then(|owner| owners.get(owner))).or_default().push(warning);
    }
    let lines = by_type.into_iter().flat_map(|(owner, warnings)| {
        let start = owner.map(|name| format!("`{name}`: ")).unwrap_or_default();
        Warning::fold(&warnings).into_iter().map(move |warning| format!("{start}{warning}"))
    });
    lines.collect()
}
