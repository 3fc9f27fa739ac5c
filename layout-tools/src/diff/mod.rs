//! Compares two models by meaning: where the bits of each named value lie, and how they are read.

mod constants;
mod fields;
mod report;
mod rules;
mod value;
mod wording;

use std::collections::HashSet;

pub use report::{Change, ChangeKind, Diff, TypeDiff, Verdict};

use crate::budget::Budget;
use crate::error::Result;
use crate::model::member::Place;
use crate::model::{Definition, Endian, Extent, Kind, Language, Model, Type};
use crate::names::{TYPE_KEYS, is_loose, pair};
use crate::text::amount;

/// What [`diff`] overlooks. Start from `default()`, and set what differs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DiffOptions {
    /// Overlook the byte order of values of whole bytes, for C code that calls `ntohs` on plain integers.
    pub ignore_order: bool,
}

/// Finds what changed from `old` to `new`, and whether users of `old` still work.
///
/// ```
/// use layout_core::Overlay;
/// use layout_tools::{DiffOptions, Model, Verdict, diff};
///
/// mod v1 {
///     #[derive(layout_core::Overlay)]
///     #[overlay(endian = big)]
///     pub struct Event { pub kind: u8, _spare: u8 }
/// }
/// #[derive(Overlay)]
/// #[overlay(endian = big)]
/// pub struct Event { pub kind: u8, pub flags: u8 }
///
/// let (old, new) = (Model::from_layouts(&[v1::Event::LAYOUT])?, Model::from_layouts(&[Event::LAYOUT])?);
/// assert_eq!(diff(&old, &new, &DiffOptions::default())?.verdict(), Verdict::Compatible);
/// # Ok::<(), layout_tools::Error>(())
/// ```
///
/// # Errors
///
/// If the types expand past the limit on a report's parts.
pub fn diff(old: &Model, new: &Model, options: &DiffOptions) -> Result<Diff> {
    if old.language == new.language {
        diff_by_name(old, new, options)
    } else {
        diff_by_name(&old.in_c(), &new.in_c(), options)
    }
}

fn diff_by_name(old: &Model, new: &Model, options: &DiffOptions) -> Result<Diff> {
    let budget = &Budget::for_fields(old.declared() + new.declared());
    let check =
        |name: &str| budget.check(format_args!("the comparison, at `{name}`,"), "select fewer types with --type");
    let (old_names, new_names) = (candidates(old, new), candidates(new, old));
    let partners = pair(&old_names, &new_names, &TYPE_KEYS);
    let (mut types, mut compared) = (Vec::new(), HashSet::new());
    let mut pairs: Vec<_> = old_names.iter().zip(&partners).filter_map(|(a, b)| Some((*a, new_names[(*b)?]))).collect();
    if old.language == new.language {
        let (paired, lone) = constants::pair(old, new, &pairs);
        pairs.extend(paired);
        types.extend(lone);
    }
    // A struct goes before its typedefs, which then add nothing.
    pairs.sort_by_key(|(name, _)| old.types()[*name].aliased.is_some());
    for (a, b) in &pairs {
        if compared.insert((behind(old, a), behind(new, b))) {
            types.push(compare(old, a, new, b, options, budget));
            check(a)?;
        }
    }
    let mut added = unmatched(new, pairs.iter().map(|pair| pair.1));
    for name in unmatched(old, pairs.iter().map(|pair| pair.0)) {
        let same_shape = |other: &&str| {
            budget.steps(1)
                && old.types()[name].bits == new.types()[*other].bits
                && compare(old, name, new, other, options, budget).changes.is_empty()
        };
        types.push(match added.iter().position(same_shape).map(|index| added.remove(index)) {
            Some(other) => {
                TypeDiff::whole(name, ChangeKind::Renamed, Verdict::Compatible, format!("renamed to `{other}`"))
            }
            None => TypeDiff::whole(name, ChangeKind::Removed, Verdict::Breaking, "removed".into()),
        });
        check(name)?;
    }
    types.extend(
        added.into_iter().map(|name| TypeDiff::whole(name, ChangeKind::Added, Verdict::Compatible, "added".into())),
    );
    types.retain(|changed| !changed.changes.is_empty());
    types.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(Diff { types, compared: compared.len(), targets: old.target.clone().zip(new.target.clone()) })
}

/// An anonymous record is compared where it stands. An anonymous enum may stand nowhere, and hold constants.
///
/// A record that stands nowhere is compared only with a Rust type whose `c_name` asks for it.
fn candidates<'m>(model: &'m Model, other: &Model) -> Vec<&'m str> {
    let is_asked_for = |name: &str| is_loose(name) && other.types().get(name).is_some_and(|own| !own.anonymous);
    let named =
        model.types().iter().filter(|(name, own)| !own.anonymous || name.starts_with("enum::") || is_asked_for(name));
    named.map(|(name, _)| name.as_str()).collect()
}

/// The name of the type behind a typedef.
fn behind<'m>(model: &'m Model, name: &'m str) -> &'m str {
    match model.types()[name].aliased.as_ref().map(|aliased| model.resolve(aliased)) {
        Some(Type::Named(inner)) => inner,
        _ => name,
    }
}

/// The types without a partner. One that another holds is judged there, so its name is free to change.
fn unmatched<'m>(model: &'m Model, matched: impl Iterator<Item = &'m str>) -> Vec<&'m str> {
    let covered = model.closure(matched);
    model.outermost().into_iter().filter(|name| !covered.contains(name)).collect()
}

/// The state of the comparison of one pair of types.
struct Comparison<'m> {
    old: &'m Model,
    new: &'m Model,
    /// Whether the languages differ. What only one of them can say is then no change.
    across: bool,
    options: &'m DiffOptions,
    budget: &'m Budget,
    changes: Vec<Change>,
    /// The pairs of list elements that have been entered, since they may be recursive.
    entered: HashSet<(*const Definition, *const Definition)>,
    depth: usize,
}

fn compare(
    old: &Model,
    old_name: &str,
    new: &Model,
    new_name: &str,
    options: &DiffOptions,
    budget: &Budget,
) -> TypeDiff {
    budget.part(old_name.len() + new_name.len());
    let (a, b) = (old.body(&old.types()[old_name]), new.body(&new.types()[new_name]));
    let across = old.language != new.language;
    let mut comparison =
        Comparison { old, new, across, options, budget, changes: Vec::new(), entered: HashSet::new(), depth: 0 };
    let is_plain = |model: &Model, name: &str| {
        let aliased = model.types()[behind(model, name)].aliased.as_ref().map(|aliased| model.resolve(aliased));
        aliased.is_some_and(Type::is_integer)
    };
    let is_number = |body: &Definition| matches!(body.kind, Kind::Word | Kind::Enum);
    let (a_plain, b_plain) = (is_plain(old, old_name), is_plain(new, new_name));
    // A C enum is often only a list of constants for a narrower field. Where a field has the type, its width is compared.
    if !(across && a.kind == Kind::Enum && b.kind == Kind::Enum) {
        comparison.size(&a, &b);
    }
    match (a.kind, b.kind) {
        (Kind::Enum, Kind::Enum) => comparison.values("", &a, &b),
        _ if (is_number(&a) && b_plain) || (a_plain && is_number(&b)) => {
            comparison.within_language(
                "",
                ChangeKind::Type,
                Verdict::Compatible,
                format!("was {}, now {}", a.kind, b.kind),
            );
        }
        (Kind::Enum, _) | (_, Kind::Enum) => {
            comparison.note("", ChangeKind::Type, Verdict::Breaking, format!("was {}, now {}", a.kind, b.kind));
        }
        _ => {
            let order = a.endian.or(b.endian).unwrap_or(Endian::Little);
            comparison.generic_order(&a, &b);
            comparison.entered.insert((&raw const *a, &raw const *b));
            comparison.fields("", (&a, Place::of(&a, order)), (&b, Place::of(&b, order)));
        }
    }
    TypeDiff {
        name: old_name.to_owned(),
        new_name: (old_name != new_name).then(|| new_name.to_owned()),
        target_dependent: a.target_dependent || b.target_dependent,
        changes: comparison.changes,
    }
}

impl Comparison<'_> {
    fn note(&mut self, field: &str, kind: ChangeKind, verdict: Verdict, message: String) {
        self.budget.steps(field.len() + message.len());
        self.changes.push(Change { field: (!field.is_empty()).then(|| field.to_owned()), kind, verdict, message });
    }

    /// Notes a change in something that C and Rust do not both state.
    fn within_language(&mut self, field: &str, kind: ChangeKind, verdict: Verdict, message: String) {
        if !self.across {
            self.note(field, kind, verdict, message);
        }
    }

    fn size(&mut self, old: &Definition, new: &Definition) {
        let is_number = |body: &Definition| matches!(body.kind, Kind::Word | Kind::Enum);
        let (was, now) = (amount(old.bits), amount(new.bits));
        // What follows a `rest` field is found from the end, which moves.
        let anchored = old.fields.iter().any(|field| field.extent == Extent::Rest);
        // C pads a register block to its alignment, and Rust ends it at its last register.
        let rounded = |body: &Definition| body.size().next_multiple_of(old.align.max(new.align));
        if self.across && (old.kind == Kind::Registers || new.kind == Kind::Registers) && rounded(old) == rounded(new) {
            return;
        } else if new.bits < old.bits {
            self.note("", ChangeKind::Size, Verdict::Breaking, format!("shrank from {was} to {now}"));
        } else if new.bits > old.bits && (anchored || is_number(old)) {
            self.note("", ChangeKind::Size, Verdict::Breaking, format!("grew from {was} to {now}"));
        } else if new.bits > old.bits {
            let message =
                format!("grew from {was} to {now}: a pointer to it stays compatible, an array of it does not");
            self.note("", ChangeKind::Size, Verdict::BehindPointer, message);
        }
        // A Rust layout without C's rules has alignment 1 for want of any, which says nothing against C's.
        let states = |model: &Model, body: &Definition| {
            !body.align_inferred && (!self.across || model.language == Language::C || body.abi.is_some())
        };
        if old.align != new.align && states(self.old, old) && states(self.new, new) {
            let verdict = if new.align > old.align { Verdict::BehindPointer } else { Verdict::Breaking };
            self.note("", ChangeKind::Align, verdict, format!("alignment was {}, now {}", old.align, new.align));
        }
    }

    fn generic_order(&mut self, old: &Definition, new: &Definition) {
        let (verdict, message) = match (old.endian, new.endian) {
            _ if old.kind == Kind::Word || new.kind == Kind::Word => return,
            (None, Some(order)) => (Verdict::Breaking, format!("was of either byte order, now {order}-endian")),
            (Some(order), None) => (Verdict::Compatible, format!("was {order}-endian, now of either byte order")),
            _ => return,
        };
        self.within_language("", ChangeKind::Order, verdict, message);
    }
}
