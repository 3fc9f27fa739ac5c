//! Compares what is not a matter of position: access, lengths, tags, defaults and enum values.

use std::ops::RangeInclusive;

use super::source::{Renames, renamed, tokens, unknowns};
use super::wording::join;
use super::{ChangeKind, Comparison, OmissionKind, Verdict};
use crate::model::{Access, Checksum, Codec, Definition, Expr, Extent, Field, Framing, Type};
use crate::names::folded;
use crate::text::in_hex;

fn or_none(text: Option<impl ToString>) -> String {
    text.map_or_else(|| "none".into(), |text| format!("`{}`", text.to_string()))
}

fn numbers(values: &[i128]) -> Option<String> {
    match values {
        [] => None,
        [one] => Some(one.to_string()),
        many => Some(format!("{many:?}")),
    }
}

fn value_if(field: &Field, magic: bool) -> String {
    or_none(numbers(&field.default).filter(|_| field.magic == magic))
}

/// What selects a tagged union's variant.
fn selector(field: &Field) -> Option<Expr> {
    field.tag.clone().map(Expr::Field).or_else(|| field.framing.selector.clone())
}

/// Whether the new codec reads all that the old one wrote: it is the same one of ours, for a wider number.
fn widens(old: &Codec, new: &Codec) -> bool {
    let is_wider = matches!((&old.ty, &new.ty), (Type::Int { bits: a, signed: was }, Type::Int { bits: b, signed: now }) if a <= b && was == now);
    old.name == new.name && !old.custom && !new.custom && is_wider
}

/// Whether every tag of `wanted` is among `ranges`.
fn covers(ranges: &[RangeInclusive<i128>], wanted: &RangeInclusive<i128>) -> bool {
    let mut next = *wanted.start();
    while let Some(range) = ranges.iter().find(|range| range.contains(&next)) {
        if range.end() >= wanted.end() {
            return true;
        }
        next = range.end() + 1;
    }
    false
}

impl Comparison<'_> {
    fn rule(&mut self, path: &str, what: &str, (was, now): (String, String), kind: ChangeKind, verdict: Verdict) {
        if !tokens(&was).eq(tokens(&now)) {
            self.within_language(path, kind, verdict, format!("{what} was {was}, now {now}"));
        }
    }

    pub(super) fn record_rules(&mut self, path: &str, old: &Definition, new: &Definition) {
        let padding = (or_none(old.padded_to), or_none(new.padded_to));
        self.rule(path, "the multiple that it is padded to", padding, ChangeKind::Length, Verdict::Breaking);
        let unit = |definition: &Definition| if definition.indexed { "a register" } else { "a byte" }.to_owned();
        self.rule(path, "what an address holds", (unit(old), unit(new)), ChangeKind::Moved, Verdict::Breaking);
        for ((key, was), (_, now)) in old.mirrors.keys().into_iter().zip(new.mirrors.keys()) {
            let [before, after] = [was, now].map(|offset| or_none(offset.map(|offset| format!("{offset:#x}"))));
            self.rules(path, [(&*format!("`{key}`"), (before, after), ChangeKind::Access, was.is_none())]);
        }
        let given = |own: &Definition| {
            let all: Vec<_> = own.given.iter().map(ToString::to_string).collect();
            or_none((!all.is_empty()).then(|| all.join(", ")))
        };
        // The bytes follow from the expressions that read the values, and those are compared.
        self.rule(path, "`given`", (given(old), given(new)), ChangeKind::Type, Verdict::Compatible);
        let defaults = (old.default.to_string(), new.default.to_string());
        self.rule(path, "the default", defaults, ChangeKind::Default, Verdict::Compatible);
    }

    /// `renames` gives each old field's new name, so that an expression that follows a rename is no change.
    pub(super) fn field_rules(&mut self, path: &str, old: &Field, new: &Field, renames: &Renames) {
        use ChangeKind::{Length, Moved, Tag};
        let same_tags = old.tags == new.tags;
        if !same_tags && !self.budget.steps(old.tags.len().saturating_mul(new.tags.len())) {
            return;
        }
        let rename = |text: &str| renamed(text, renames);
        let follow = |expr: &Expr| expr.renamed(&rename);
        let extent = match &old.extent {
            Extent::Len(len) => Extent::Len(follow(len)),
            Extent::Count(count) => Extent::Count(follow(count)),
            other => other.clone(),
        };
        let more_tags = same_tags
            || (old.tags.is_empty() == new.tags.is_empty() && old.tags.iter().all(|tags| covers(&new.tags, tags)));
        let patterns = (or_none(Some(old.tag_pattern())), or_none(Some(new.tag_pattern())));
        let rules = [
            ("the extent", (or_none(Some(extent)), or_none(Some(&new.extent))), Length, false),
            ("`when`", (or_none(old.when.as_ref().map(follow)), or_none(new.when.as_ref())), Length, false),
            ("`align`", (or_none(old.run_align), or_none(new.run_align)), Moved, false),
            ("the tag", (or_none(selector(old).map(|tag| follow(&tag))), or_none(selector(new))), Tag, false),
            ("the tag pattern", patterns, Tag, more_tags),
        ];
        self.rules(path, rules);
        self.framing_rules(path, &old.framing, &new.framing, &follow);
        self.checksum_rules(path, [old, new].map(|field| field.framing.checksum.as_ref()), renames);
        self.value_rules(path, old, new, renames);
    }

    /// Naming a field's checksum refuses nothing that was accepted, unless it is verified.
    fn checksum_rules(&mut self, path: &str, [old, new]: [Option<&Checksum>; 2], renames: &Renames) {
        let [was, is] = [old, new].map(|checksum| checksum.is_some_and(|checksum| checksum.verify));
        let before = or_none(old.map(|checksum| {
            let follow = |name: &Option<String>| name.as_deref().map(|name| renamed(name, renames));
            Checksum {
                name: renamed(&checksum.name, renames),
                first: follow(&checksum.first),
                last: follow(&checksum.last),
                ..*checksum
            }
        }));
        let rules = [
            ("the checksum", (before, or_none(new)), ChangeKind::Check, old.is_none()),
            ("`verify`", (was.to_string(), is.to_string()), ChangeKind::Check, was),
        ];
        self.rules(path, rules);
    }

    fn framing_rules(&mut self, path: &str, old: &Framing, new: &Framing, follow: &dyn Fn(&Expr) -> Expr) {
        use ChangeKind::{Check, Length, Moved, Type};
        let both =
            |key: fn(&Framing) -> &Option<Expr>| (or_none(key(old).as_ref().map(follow)), or_none(key(new).as_ref()));
        let codec =
            |framing: &Framing| or_none(framing.codec.as_ref().map(|codec| format!("{}<{}>", codec.name, codec.ty)));
        let is_wider = old.codec.as_ref().zip(new.codec.as_ref()).is_some_and(|(old, new)| widens(old, new));
        let args = |framing: &Framing, follow: &dyn Fn(&Expr) -> Expr| {
            let mut args: Vec<_> = framing.args.iter().map(|(name, value)| (name.clone(), follow(value))).collect();
            args.sort_by(|a, b| a.0.cmp(&b.0));
            or_none(Framing { args, ..Framing::default() }.spelled_args())
        };
        // A value that is only added or dropped tells on nothing by itself.
        let agrees =
            |(name, was): &(String, Expr)| new.args.iter().all(|(other, now)| other != name || follow(was) == *now);
        let rules = [
            ("the offset", both(|framing| &framing.offset), Moved, false),
            ("`align_to`", both(|framing| &framing.align_to), Moved, false),
            ("`until`", both(|framing| &framing.until), Length, false),
            ("the terminator", (or_none(old.terminator.as_ref()), or_none(new.terminator.as_ref())), Length, false),
            ("the codec", (codec(old), codec(new)), Type, is_wider),
            ("`peek`", (old.peek.to_string(), new.peek.to_string()), Moved, false),
            ("`exact`", (old.exact.to_string(), new.exact.to_string()), Check, old.exact),
            ("`args`", (args(old, follow), args(new, &Expr::clone)), Length, old.args.iter().all(agrees)),
        ];
        self.rules(path, rules);
    }

    /// The rules that a flattened field can have too.
    pub(super) fn value_rules(&mut self, path: &str, old: &Field, new: &Field, renames: &Renames) {
        use ChangeKind::{Check, Renamed};
        let widened = new.access == Access::ReadWrite && matches!(old.access, Access::ReadOnly | Access::WriteOnly);
        let effect = |field: &Field| if field.read_effect { "a change in the device" } else { "none" }.to_owned();
        let required = old.require.as_deref().map(|text| renamed(text, renames));
        let rules = [
            ("access", (old.access.to_string(), new.access.to_string()), ChangeKind::Access, widened),
            ("the effect of a read", (effect(old), effect(new)), ChangeKind::Access, old.read_effect),
            ("`burst`", (old.burst.to_string(), new.burst.to_string()), ChangeKind::Access, false),
            ("`fifo`", (old.fifo.to_string(), new.fifo.to_string()), ChangeKind::Access, false),
            ("`magic`", (value_if(old, true), value_if(new, true)), Check, !new.magic),
            ("`require`", (or_none(required), or_none(new.require.as_ref())), Check, new.require.is_none()),
        ];
        self.rules(path, rules);
        self.default(path, old, new);
        self.rules(path, [("`flatten`", (old.flatten.to_string(), new.flatten.to_string()), Renamed, true)]);
        let unknown = Vec::from_iter(unknowns(new));
        if !self.across && !unknown.is_empty() {
            self.omit(path, OmissionKind::Expression, format!("only the name is known of {}", unknown.join(", ")));
        }
        for (name, was) in &old.consts {
            let values = (was.to_string(), new.consts.get(name).unwrap_or(was).to_string());
            self.rule(path, &format!("`{name}`"), values, ChangeKind::Value, Verdict::Breaking);
        }
    }

    pub(super) fn default(&mut self, path: &str, old: &Field, new: &Field) {
        self.rules(path, [("the default", (value_if(old, false), value_if(new, false)), ChangeKind::Default, true)]);
    }

    /// Each rule ends with whether a change to it is compatible.
    fn rules<const N: usize>(&mut self, path: &str, rules: [(&str, (String, String), ChangeKind, bool); N]) {
        for (what, values, kind, is_compatible) in rules {
            self.rule(path, what, values, kind, if is_compatible { Verdict::Compatible } else { Verdict::Breaking });
        }
    }

    pub(super) fn values(&mut self, path: &str, old: &Definition, new: &Definition) {
        let (kind, is_compatible) = match (&old.other, &new.other) {
            (None, _) => (ChangeKind::Added, true),
            (_, None) => (ChangeKind::Removed, false),
            _ => (ChangeKind::Renamed, true),
        };
        let others = (or_none(old.other.as_ref()), or_none(new.other.as_ref()));
        self.rules(path, [("the variant for other values", others, kind, is_compatible)]);
        let budget = self.budget;
        // Each value is looked for among all the others, unless there is no need.
        if !budget.steps(old.values.len() / 16) || old.values == new.values {
            return;
        }
        let tails = |name: &str| if self.across { 1 + name.matches('_').count() } else { 1 };
        if !old
            .values
            .iter()
            .chain(&new.values)
            .all(|value| budget.steps(value.0.len().saturating_mul(tails(&value.0))))
        {
            return;
        }
        // C has one namespace for all values, so `Red` is `COLOUR_RED` there.
        let keys = |definition: &Definition| -> Vec<Vec<String>> {
            let tails = |name: &str| match self.across {
                true => [0]
                    .into_iter()
                    .chain(name.match_indices('_').map(|found| found.0))
                    .map(|at| folded(&name[at..]))
                    .collect(),
                false => vec![name.to_owned()],
            };
            definition.values.iter().map(|value| tails(&value.0)).collect()
        };
        let (old_keys, new_keys) = (keys(old), keys(new));
        let mut taken = vec![false; new.values.len()];
        for ((name, value), keys) in old.values.iter().zip(&old_keys) {
            if !budget.steps(path.len() + new.values.len() / 4) {
                return;
            }
            let path = join(path, name);
            let is_namesake =
                |index: &usize| new_keys[*index].contains(&keys[0]) || keys.contains(&new_keys[*index][0]);
            let is_equal = |index: &usize| new.values[*index].1 == *value;
            let namesakes: Vec<_> = (0..new.values.len()).filter(is_namesake).collect();
            // `Red` is a tail of `DARK_RED` too, so a name that fits another value of this side does not count.
            let is_claimed = |index: &usize| {
                let (keys, number) = (&new_keys[*index], new.values[*index].1);
                budget.steps(old.values.len() / 4)
                    && old.values.iter().zip(&old_keys).any(|(other, tails)| {
                        other.1 == number && (keys.contains(&tails[0]) || tails.contains(&keys[0]))
                    })
            };
            if let Some(index) = namesakes.iter().copied().find(is_equal) {
                taken[index] = true;
            } else if let Some(index) = namesakes.iter().copied().find(|index| !is_claimed(index)) {
                taken[index] = true;
                self.note(
                    &path,
                    ChangeKind::Value,
                    Verdict::Breaking,
                    format!(
                        "was {value}{}, now {}{}",
                        in_hex(*value),
                        new.values[index].1,
                        in_hex(new.values[index].1)
                    ),
                );
            } else if let Some(index) =
                (0..new.values.len()).filter(is_equal).find(|index| self.across || !is_claimed(index))
            {
                taken[index] = true;
                self.within_language(
                    &path,
                    ChangeKind::Renamed,
                    Verdict::Compatible,
                    format!("renamed to `{}`", new.values[index].0),
                );
            } else {
                self.note(&path, ChangeKind::Removed, Verdict::Breaking, format!("removed; it was {value}"));
            }
        }
        for ((name, value), _) in new.values.iter().zip(taken).filter(|(_, taken)| !taken) {
            // A Rust enum cannot give one number two names.
            if !(self.across && old.values.iter().any(|known| known.1 == *value)) {
                self.note(&join(path, name), ChangeKind::Added, Verdict::Compatible, format!("added, as {value}"));
            }
        }
    }
}
