//! Finds what two models, each as a whole, do not let a comparison see.

use std::collections::{BTreeSet, HashSet};

use super::{DiffOptions, Omission, OmissionKind};
use crate::model::{Access, Definition, Field, Kind, Language, Model, Type};
use crate::names::unnumbered;

impl Omission {
    /// A name may come from debug information unchecked, so it is made safe for a terminal.
    pub(super) fn of(kind: OmissionKind, name: &str, message: impl Into<String>) -> Self {
        let safe = |text: &str| text.replace(char::is_control, "\u{FFFD}");
        Self { kind, name: Some(safe(name)), field: None, message: safe(&message.into()) }
    }
}

/// What the reader of `model`, which is the `side` input, left out.
pub(super) fn unread(model: &Model, other: &Model, side: &str) -> Vec<Omission> {
    let mut found = Vec::new();
    for warning in &model.warnings {
        let (name, message) =
            warning.strip_prefix('`').and_then(|rest| rest.split_once("`: ")).unwrap_or((side, warning));
        found.push(Omission::of(OmissionKind::Member, name, message));
    }
    let pointees = model.types().values().flat_map(Definition::uses).filter_map(|ty| match leaf(ty) {
        Type::Pointer { to: Some(to), .. } => to.ty.as_ref()?.name(),
        _ => None,
    });
    let wanted: HashSet<_> = pointees.chain(other.types().keys().map(|name| unnumbered(name))).collect();
    for (path, name) in &model.unseen.declared {
        if !model.unseen.is_narrowed || wanted.contains(name.as_str()) {
            let is_shared = other.unseen.declared.contains_key(path);
            let place = if is_shared { String::new() } else { format!(" in the {side} input") };
            found.push(Omission::of(OmissionKind::Type, path, format!("it is only declared{place}")));
        }
    }
    let bare = model.unseen.bare_units.iter();
    found.extend(bare.map(|name| Omission::of(OmissionKind::Unit, name, "its debug information has no types")));
    found
}

/// The types of `model` that are not among `judged` or inside one, and have no verdict of their own.
pub(super) fn passed_over<'m>(model: &'m Model, judged: impl Iterator<Item = &'m str>, side: &str) -> Vec<Omission> {
    let covered = model.closure(judged);
    let left = model.types().iter().filter(|(name, _)| !covered.contains(name.as_str()));
    // Another name for a record that was compared hides nothing.
    let is_synonym = |own: &Definition| {
        let behind = own.aliased.as_ref().map(|aliased| model.resolve(aliased));
        matches!(behind, Some(Type::Named(inner)) if covered.contains(inner.as_str()))
    };
    let left: Vec<_> = left.filter(|(_, own)| !is_synonym(own)).collect();
    let held: BTreeSet<_> = left.iter().flat_map(|(_, own)| own.uses()).filter_map(Type::name).collect();
    let omission = |(name, own): &(&String, &Definition)| {
        let unnamed = if own.anonymous { "unnamed " } else { "" };
        Omission::of(
            OmissionKind::Type,
            name,
            format!("this {unnamed}{} of the {side} input has no counterpart", own.kind),
        )
    };
    left.iter().filter(|(name, own)| !(own.anonymous && held.contains(name.as_str()))).map(omission).collect()
}

/// What holds for the inputs as a whole.
pub(super) fn general(old: &Model, new: &Model, options: &DiffOptions) -> Vec<Omission> {
    let types = || old.types().values().chain(new.types().values());
    let has_c = old.language == Language::C || new.language == Language::C;
    let is_inferred = |own: &Definition| own.align_inferred && !own.anonymous && own.kind != Kind::Typedef;
    let has_rule = |field: &Field| {
        field.access != Access::ReadWrite
            || field.read_effect
            || field.burst
            || field.fifo
            || field.is_variable()
            || !field.framing.is_none()
            || !field.default.is_empty()
            || field.require.is_some()
            || field.tag.is_some()
            || !field.tags.is_empty()
    };
    let has_rules = |own: &Definition| own.default != 0 || !own.mirrors.is_empty() || own.fields.iter().any(has_rule);
    let has_pointer = types().flat_map(Definition::uses).any(|ty| matches!(leaf(ty), Type::Pointer { .. }));
    let is_c_lock =
        |model: &Model| model.language == Language::C && model.types().values().all(|own| own.origin.is_none());
    let all = [
        (OmissionKind::Alignment, types().any(is_inferred), "inferred alignments"),
        (OmissionKind::Rules, old.language != new.language && types().any(has_rules), "rules that C cannot state"),
        (OmissionKind::Order, options.ignore_order, "byte order"),
        (
            OmissionKind::UnusedTypes,
            old.unseen.unused_types || new.unseen.unused_types,
            "types that the compiler left out",
        ),
        (OmissionKind::Locked, is_c_lock(old) || is_c_lock(new), "any member that `lock` warned of"),
        (OmissionKind::Macros, has_c, "macros"),
        (OmissionKind::Pointees, has_c || has_pointer, "what pointers point to"),
    ];
    let holding = all.into_iter().filter(|(_, holds, _)| *holds);
    holding.map(|(kind, _, message)| Omission { kind, name: None, field: None, message: message.into() }).collect()
}

fn leaf(ty: &Type) -> &Type {
    match ty {
        Type::Array(element, _) | Type::Flexible(element) | Type::List(element) => leaf(element),
        _ => ty,
    }
}
