//! Compares two models by meaning: where the bits of each named value lie, and how they are read.

mod constants;
mod fields;
mod listing;
mod omissions;
mod pairing;
mod renames;
mod report;
mod rules;
mod source;
mod value;
mod wording;

use std::borrow::Cow;
use std::collections::HashSet;

use constants::Constants;
pub use report::{Change, ChangeKind, Diff, Omission, OmissionKind, TypeDiff, Verdict};

use crate::budget::Budget;
use crate::error::Result;
use crate::model::member::Place;
use crate::model::{Definition, Endian, Extent, Kind, Language, Model, Type};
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
    let sides = Sides {
        old,
        new,
        options,
        budget,
        constants: (old.language == new.language).then(|| Constants::new(old, new)),
    };
    let (mut pairs, mut omitted) = pairing::types(old, new);
    let (paired, mut types) = sides.constants.as_ref().map(|constants| constants.pair(&pairs)).unwrap_or_default();
    pairs.extend(paired);
    // A struct goes before its typedefs, which then add only an alignment of their own.
    pairs.sort_by_key(|(name, _)| (old.types()[*name].aliased.is_some(), *name));
    let mut compared = HashSet::new();
    for (a, b) in &pairs {
        if compared.insert((behind(old, a), behind(new, b))) {
            let (changed, unseen) = sides.compare(a, b);
            types.push(changed);
            omitted.extend(unseen);
        }
        types.push(sides.compare_typedefs(a, b));
        check(a)?;
    }
    let (removed, mut added) =
        (unmatched(old, pairs.iter().map(|pair| pair.0)), unmatched(new, pairs.iter().map(|pair| pair.1)));
    let (old_paired, new_paired): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
    for (model, other, side, judged) in
        [(old, new, "old", [&old_paired, &removed]), (new, old, "new", [&new_paired, &added])]
    {
        let constants = sides.constants.iter().flat_map(|_| constants::loose(model, HashSet::new()));
        omitted.extend(omissions::passed_over(model, judged.into_iter().flatten().copied().chain(constants), side));
        omitted.extend(omissions::unread(model, other, side));
    }
    for name in removed {
        let same_shape = |(index, other): (usize, &&str)| {
            let fits = budget.steps(1) && old.types()[name].bits == new.types()[*other].bits;
            let (changed, unseen) = fits.then(|| sides.compare(name, other))?;
            changed.changes.is_empty().then_some((index, unseen))
        };
        types.push(match added.iter().enumerate().find_map(same_shape) {
            Some((index, unseen)) => {
                omitted.extend(unseen);
                let message = format!("renamed to `{}`", added.remove(index));
                TypeDiff::whole(name, ChangeKind::Renamed, Verdict::Compatible, message)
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
    omitted.extend(omissions::general(old, new, options));
    omitted.sort();
    omitted.dedup();
    let targets = old.target.clone().zip(new.target.clone());
    Ok(Diff { types, compared: compared.len(), not_compared: omitted, targets })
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
    /// What was not compared. The type's name is added at the end.
    omitted: Vec<Omission>,
    /// The pairs of list elements that have been entered, since they may be recursive.
    entered: HashSet<(*const Definition, *const Definition)>,
    depth: usize,
}

/// What the comparisons of all pairs of types share.
struct Sides<'m> {
    old: &'m Model,
    new: &'m Model,
    options: &'m DiffOptions,
    budget: &'m Budget,
    /// `None` where the languages differ.
    constants: Option<Constants<'m>>,
}

impl Sides<'_> {
    fn start(&self) -> Comparison<'_> {
        let Self { old, new, options, budget, .. } = *self;
        let (across, entered) = (old.language != new.language, HashSet::new());
        Comparison { old, new, across, options, budget, changes: Vec::new(), omitted: Vec::new(), entered, depth: 0 }
    }

    /// Compares the alignments that typedefs give to the records behind them.
    fn compare_typedefs(&self, old_name: &str, new_name: &str) -> TypeDiff {
        let (a, b, mut comparison) = (&self.old.types()[old_name], &self.new.types()[new_name], self.start());
        let bodies = (self.old.body(a), self.new.body(b));
        if [self.old.language, self.new.language] == [Language::C; 2]
            && (a.align, b.align) != (bodies.0.align, bodies.1.align)
        {
            comparison.align(a, b);
        }
        comparison.finish(old_name, new_name, true).0
    }

    fn compare(&self, old_name: &str, new_name: &str) -> (TypeDiff, Vec<Omission>) {
        let (old, new, mut comparison) = (self.old, self.new, self.start());
        self.budget.part(old_name.len() + new_name.len());
        let regrouped = self.constants.as_ref().and_then(|constants| constants.regrouped(old_name, new_name));
        let a = old.body(&old.types()[old_name]);
        let b = regrouped.map_or_else(|| new.body(&new.types()[new_name]), Cow::Owned);
        let across = comparison.across;
        let is_plain = |model: &Model, name: &str| {
            let aliased = model.types()[behind(model, name)].aliased.as_ref().map(|aliased| model.resolve(aliased));
            aliased.is_some_and(Type::is_integer)
        };
        let is_number = |body: &Definition| matches!(body.kind, Kind::Word | Kind::Enum);
        let (a_plain, b_plain) = (is_plain(old, old_name), is_plain(new, new_name));
        // A C enum is often only a list of constants for a narrower field. Where a field has the type, its width is
        // compared.
        if !(across && a.kind == Kind::Enum && b.kind == Kind::Enum) {
            comparison.size(&a, &b);
        }
        match (a.kind, b.kind) {
            (Kind::Enum, Kind::Enum) => comparison.values("", &a, &b),
            _ if (is_number(&a) && b_plain) || (a_plain && is_number(&b)) => {
                comparison.one_sided("");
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
        comparison.finish(old_name, new_name, a.target_dependent || b.target_dependent)
    }
}

impl Comparison<'_> {
    fn finish(mut self, old_name: &str, new_name: &str, target_dependent: bool) -> (TypeDiff, Vec<Omission>) {
        self.budget.steps(old_name.len().saturating_mul(self.omitted.len()));
        self.omitted.iter_mut().for_each(|omission| omission.name = Some(old_name.to_owned()));
        let new_name = (old_name != new_name).then(|| new_name.to_owned());
        (TypeDiff { name: old_name.to_owned(), new_name, target_dependent, changes: self.changes }, self.omitted)
    }

    fn omit(&mut self, field: &str, kind: OmissionKind, message: String) {
        self.budget.steps(field.len() + message.len());
        self.omitted.push(Omission { kind, name: None, field: (!field.is_empty()).then(|| field.to_owned()), message });
    }

    /// Notes a word or an enum that the other language has as a plain number. Within one language that is a change.
    fn one_sided(&mut self, field: &str) {
        if self.across {
            self.omit(field, OmissionKind::Member, "only one input names its bits or values".into());
        }
    }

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
        self.align(old, new);
    }

    fn align(&mut self, old: &Definition, new: &Definition) {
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
