//! What a comparison found, as data, text and JSON.

use std::fmt::{self, Debug, Display, Formatter};

use heck::ToSnakeCase;
use serde_json::json;

use crate::Style;
use crate::model::Target;
use crate::text::{Ink, counted, put};

/// Whether users of the old layout work with the new one. The worse verdict is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing changed.
    Same,
    /// They do.
    Compatible,
    /// They do if they are handed a pointer, and neither allocate the type nor keep arrays of it.
    BehindPointer,
    /// They do not.
    Breaking,
}

/// What changed about a type or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// It is new.
    Added,
    /// It is gone.
    Removed,
    /// Its name, and nothing else.
    Renamed,
    /// Its position.
    Moved,
    /// Its type, width or number of elements.
    Type,
    /// Whether it has a sign.
    Sign,
    /// Its byte order.
    Order,
    /// Its `access`, `read_effect`, `burst` or `fifo`, or a block's mirrors.
    Access,
    /// The size of a type.
    Size,
    /// The alignment of a type.
    Align,
    /// The number of an enum's value.
    Value,
    /// What decides its length or presence.
    Length,
    /// The field that holds its tag, or the tags that select it.
    Tag,
    /// Its `magic` or `require`.
    Check,
    /// Its default.
    Default,
}

/// One difference.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Change {
    /// The path of the field or value, such as `header.flags` or `entries[].id`. `None` for the type itself.
    pub field: Option<String>,
    /// What changed.
    pub kind: ChangeKind,
    /// What that does to old users.
    pub verdict: Verdict,
    /// The change in words.
    pub message: String,
}

/// The differences in one type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TypeDiff {
    /// The type's old name, or its new one if it was added.
    pub name: String,
    /// Its name in the new model, if that is spelled differently.
    pub new_name: Option<String>,
    /// Whether either side depends on its target.
    pub target_dependent: bool,
    /// The differences.
    pub changes: Vec<Change>,
}

/// Why something was not compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OmissionKind {
    /// A type that is only declared, or that has no counterpart to be compared with.
    Type,
    /// A member that was left out, or whose contents are not known.
    Member,
    /// Which of several types of one name is which.
    Namesake,
    /// Code or a constant that an expression names, of which only that name is known.
    Expression,
    /// A source file whose debug information has no types.
    Unit,
    /// Alignments that are inferred.
    Alignment,
    /// What only Rust states: access, defaults, checks, lengths and tags.
    Rules,
    /// Byte order, under [`DiffOptions::ignore_order`](crate::DiffOptions::ignore_order).
    Order,
    /// Types that a compiler leaves out of an ELF file.
    UnusedTypes,
    /// Members that were left out when a lock file of C was written.
    Locked,
    /// C's macros.
    Macros,
    /// What pointers point to.
    Pointees,
}

/// Something that was not compared, and so could differ whatever the verdict.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Omission {
    /// Why.
    pub kind: OmissionKind,
    /// The type or source file. `None` where it holds for the inputs as a whole.
    pub name: Option<String>,
    /// The path of the field within that type, if one is meant.
    pub field: Option<String>,
    /// The omission in words.
    pub message: String,
}

/// How many omissions of one kind the text lists.
const MOST_LISTED: usize = 10;

/// The result of [`diff`](crate::diff()).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diff {
    /// The types that differ, by name.
    pub types: Vec<TypeDiff>,
    /// How many pairs of types were compared.
    pub compared: usize,
    /// What was not compared, by kind. The verdict says nothing of it.
    pub not_compared: Vec<Omission>,
    pub(super) targets: Option<(Target, Target)>,
}

impl TypeDiff {
    pub(super) fn whole(name: &str, kind: ChangeKind, verdict: Verdict, message: String) -> Self {
        let changes = vec![Change { field: None, kind, verdict, message }];
        Self { name: name.to_owned(), new_name: None, target_dependent: false, changes }
    }

    /// The worst of its changes.
    #[must_use]
    pub fn verdict(&self) -> Verdict {
        self.changes.iter().map(|change| change.verdict).max().unwrap_or(Verdict::Same)
    }
}

impl Diff {
    /// The worst of all the changes.
    #[must_use]
    pub fn verdict(&self) -> Verdict {
        self.types.iter().map(TypeDiff::verdict).max().unwrap_or(Verdict::Same)
    }

    /// The report for people.
    #[must_use]
    pub fn to_text(&self, style: Style) -> String {
        let mut out = String::new();
        for changed in &self.types {
            let name = changed.new_name.iter().fold(changed.name.clone(), |old, new| format!("{old} -> {new}"));
            let verdict = changed.verdict();
            put!(out, "{}: {}", style.paint(Ink::Bold, &name), style.paint(verdict.look().1, &verdict.to_string()));
            for change in &changed.changes {
                let (word, ink) = change.verdict.look();
                let field = change.field.as_ref().map(|field| format!("{field}: ")).unwrap_or_default();
                put!(out, "  {}  {field}{}", style.paint(ink, &format!("{word:10}")), change.message);
            }
            out.push('\n');
        }
        if let Some((old, new)) = self.targets.as_ref().filter(|_| self.types.iter().any(|own| own.target_dependent)) {
            let [old, new] = [old, new].map(|target| format!("{}-bit {}-endian", target.pointer_bits, target.endian));
            if old != new {
                put!(out, "note: these layouts depend on the target, which was {old} and is now {new}");
            }
        }
        let omitted = self.omissions(&mut out, style);
        let (verdict, compared) = (self.verdict(), counted(self.compared as u64, "type"));
        let changes = counted(self.types.iter().map(|changed| changed.changes.len() as u64).sum(), "change");
        let detail = if verdict == Verdict::Same {
            format!("{compared} compared")
        } else {
            format!("{changes}, {compared} compared")
        };
        put!(out, "{} ({detail}){omitted}", style.paint(verdict.look().1, &verdict.to_string()));
        out
    }

    /// Lists the omissions that have a name, and returns the end of the summary, which covers them all.
    fn omissions(&self, out: &mut String, style: Style) -> String {
        let (label, mut parts) = (style.paint(Ink::Yellow, "not compared:"), Vec::new());
        for group in self.not_compared.chunk_by(|a, b| a.kind == b.kind) {
            let noun = match group[0].kind {
                OmissionKind::Type => "type",
                OmissionKind::Member => "member",
                OmissionKind::Namesake => "shared name",
                OmissionKind::Expression => "expression",
                OmissionKind::Unit => "source file",
                _ => {
                    parts.extend(group.iter().map(|omission| omission.message.clone()));
                    continue;
                }
            };
            parts.push(counted(group.len() as u64, noun));
            for Omission { name, field, message, .. } in group.iter().take(MOST_LISTED) {
                let subject = name.iter().chain(field).map(String::as_str).collect::<Vec<_>>().join(".");
                put!(out, "{label} {subject}: {message}");
            }
            if group.len() > MOST_LISTED {
                put!(out, "{label} {} more of that kind, which --json lists", group.len() - MOST_LISTED);
            }
        }
        if parts.is_empty() { String::new() } else { format!("; {label} {}", parts.join(", ")) }
    }

    /// The report for programs.
    #[must_use]
    pub fn to_json(&self) -> String {
        let of_change = |change: &Change| {
            json!({
                "field": change.field,
                "kind": key(change.kind),
                "verdict": key(change.verdict),
                "message": change.message,
            })
        };
        let of_type = |changed: &TypeDiff| {
            json!({
                "name": changed.name,
                "new_name": changed.new_name,
                "target_dependent": changed.target_dependent,
                "verdict": key(changed.verdict()),
                "changes": changed.changes.iter().map(of_change).collect::<Vec<_>>(),
            })
        };
        let types: Vec<_> = self.types.iter().map(of_type).collect();
        let mut report = json!({ "verdict": key(self.verdict()), "compared": self.compared, "types": types });
        if !self.not_compared.is_empty() {
            let of_omission = |Omission { kind, name, field, message }: &Omission| json!({ "kind": key(kind), "name": name, "field": field, "message": message });
            report["not_compared"] = self.not_compared.iter().map(of_omission).collect();
        }
        format!("{report:#}\n")
    }
}

/// How JSON spells a variant: `behind_pointer`.
fn key(variant: impl Debug) -> String {
    format!("{variant:?}").to_snake_case()
}

impl Verdict {
    fn look(self) -> (&'static str, Ink) {
        match self {
            Self::Same | Self::Compatible => ("compatible", Ink::Green),
            Self::BehindPointer => ("pointer", Ink::Yellow),
            Self::Breaking => ("breaking", Ink::Red),
        }
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Same => "no differences",
            Self::Compatible => "compatible",
            Self::BehindPointer => "compatible only behind a pointer",
            Self::Breaking => "breaking",
        })
    }
}
