//! Named types and their fields.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;

use super::framing::{literal, stand_in};
use super::{Abi, Access, Endian, Expr, Extent, Framing, Given, Kind, Type};

/// One named type.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Definition {
    /// What it is.
    pub kind: Kind,
    /// A Rust type's name in C, from `c_name`.
    pub c_name: Option<String>,
    /// Its size in bits. For a variable record, that of its fixed fields.
    pub bits: u64,
    /// Its alignment in bytes.
    pub align: u64,
    /// Whether the alignment is inferred from the offsets, since debug information does not state it.
    pub align_inferred: bool,
    /// The alignment that the C source asks for, as the compiler reports it.
    pub explicit_align: Option<u64>,
    /// The byte order, or `None` where whatever holds the type supplies it.
    pub endian: Option<Endian>,
    /// The C rules that a Rust layout follows.
    pub abi: Option<Abi>,
    /// For a word, whether bit 0 is the highest.
    pub msb0: bool,
    /// For an enum, whether its number has a sign.
    pub signed: bool,
    /// For registers, whether each address holds one register. Positions then count 8 bits an address.
    pub indexed: bool,
    /// For registers, where the hardware mirrors each.
    pub mirrors: Mirrors,
    /// Whether the size depends on the data.
    pub variable: bool,
    /// For a variable record, the multiple of bytes to which it is padded.
    pub padded_to: Option<u64>,
    /// Whether another target could give another layout.
    pub target_dependent: bool,
    /// Whether the source gives the type no name.
    pub anonymous: bool,
    /// For a typedef or a newtype, the type that it stands for.
    pub aliased: Option<Type>,
    /// The fields, members or tagged variants, as they are declared.
    pub fields: Vec<Field>,
    /// The named values of an enum.
    pub values: Vec<(String, i128)>,
    /// The names in C of those values that have a `c_name`, by their names in Rust.
    pub c_values: BTreeMap<String, String>,
    /// The name of an enum's `other` variant.
    pub other: Option<String>,
    /// A word's own default.
    pub default: i128,
    /// The values that it takes from its parent.
    pub given: Vec<Given>,
    /// Where a C type is declared. A lock file does not keep it.
    pub origin: Option<Origin>,
}

/// How many bytes above each of a block's registers the hardware mirrors it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Mirrors {
    /// The mirror in which writing 1 sets a bit.
    pub set: Option<u32>,
    /// The one in which it clears a bit.
    pub clear: Option<u32>,
    /// The one in which it inverts a bit.
    pub toggle: Option<u32>,
}

impl Mirrors {
    /// Each offset, with its key.
    pub(crate) fn keys(self) -> [(&'static str, Option<u32>); 3] {
        [("set_offset", self.set), ("clear_offset", self.clear), ("toggle_offset", self.toggle)]
    }

    /// Those that are stated.
    pub(crate) fn stated(self) -> impl Iterator<Item = (&'static str, u32)> {
        self.keys().into_iter().filter_map(|(key, offset)| Some((key, offset?)))
    }

    pub(crate) fn is_empty(self) -> bool {
        self == Self::default()
    }
}

/// Where and how a C type is declared.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Origin {
    /// The file, if the compiler names one.
    pub file: Option<PathBuf>,
    /// The line, or 0.
    pub line: u64,
    /// How C names the type at file scope, such as `struct stat` or `pid_t`, if it can.
    pub spelling: Option<String>,
    /// Its name with the namespaces and types around it. Namesakes of one layout are one type, with a path each.
    pub(crate) paths: BTreeSet<String>,
}

impl Definition {
    /// A type of this size, with alignment 1 and nothing in it yet.
    pub(crate) fn new(kind: Kind, bits: u64) -> Self {
        Self { kind, bits, align: 1, ..Self::default() }
    }

    /// The size in bytes, rounded up.
    #[must_use]
    pub fn size(&self) -> u64 {
        self.bits.div_ceil(8)
    }

    /// Whether all the fields start at 0.
    pub(crate) fn is_union(&self) -> bool {
        matches!(self.kind, Kind::Union | Kind::Tagged)
    }

    /// The types of the fields, or the type that is aliased.
    pub(crate) fn uses(&self) -> impl Iterator<Item = &Type> {
        self.fields.iter().map(|field| &field.ty).chain(&self.aliased)
    }

    /// Those of them that every value holds. A list may be empty and a `Far` lies elsewhere, so either may be recursive.
    pub(crate) fn holds(&self) -> impl Iterator<Item = &Type> {
        self.fields.iter().filter(|field| field.is_held()).map(|field| &field.ty).chain(&self.aliased)
    }

    /// How many runs the fields fall into.
    pub(crate) fn runs(&self) -> usize {
        self.fields.iter().map(|field| field.run + 1).max().unwrap_or(1)
    }

    /// The size of the fixed part of one run.
    pub(crate) fn run_bits(&self, run: usize) -> u64 {
        if !self.variable {
            return self.bits;
        }
        let ends = self.fields.iter().filter(|field| field.run == run).map(|field| field.bit + field.span);
        ends.max().unwrap_or(0).next_multiple_of(8)
    }
}

/// One field of a [`Definition`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Field {
    /// The name. It is empty for an anonymous member of a C type.
    pub name: String,
    /// A Rust field's name in C, from `c_name`.
    pub c_name: Option<String>,
    /// The declared type, with its typedef names.
    pub ty: Type,
    /// The first bit, from the start of the field's run.
    pub bit: u64,
    /// The width of the value; for an array or a list, of one innermost element. 0 if that varies.
    pub width: u64,
    /// The bits from the field's first to its last. 0 if variable.
    pub span: u64,
    /// For an array, the distance in bits from one element to the next.
    pub stride: u64,
    /// For a value in pieces, the pieces, lowest first.
    pub pieces: Vec<Range<u64>>,
    /// The byte order, where it is not that of the type that holds the field.
    pub endian: Option<Endian>,
    /// Whether the source gives the width.
    pub bitfield: bool,
    /// The alignment that the C source asks for, as the compiler reports it.
    pub explicit_align: Option<u64>,
    /// Whether the field lies over others and takes no room.
    pub alias: bool,
    /// Whether the field's own fields count as its parent's.
    pub flatten: bool,
    /// Whether the field has no accessors.
    pub reserved: bool,
    /// What may be done with the field.
    pub access: Access,
    /// Whether reading the register changes the device.
    pub read_effect: bool,
    /// Whether the array goes over a bus in one transfer.
    pub burst: bool,
    /// Whether any number of bytes pass through the register's one address.
    pub fifo: bool,
    /// The default: one number, or one for each element or byte. Empty if there is none.
    pub default: Vec<i128>,
    /// Whether any value but the default is refused.
    pub magic: bool,
    /// The source text of a condition on the field.
    pub require: Option<String>,
    /// The values of the consts that are operands in `require` or in an [`Expr::Opaque`].
    pub consts: BTreeMap<String, i128>,
    /// The stretch of a variable record that the field is in. A variable field is the last of its run.
    pub run: usize,
    /// The multiple of bytes, counted from the record's start, to which the field's run skips first. With `when`,
    /// only the field itself does, and only where it is present.
    pub run_align: Option<u64>,
    /// Where the field ends.
    pub extent: Extent,
    /// The condition under which the field is present.
    pub when: Option<Expr>,
    /// For a tagged union, the path of the field that holds its tag.
    pub tag: Option<String>,
    /// For a variant, the tags that select it. Empty for the `other` variant.
    pub tags: Vec<RangeInclusive<i128>>,
    /// Its codec, terminator, offset and their kin.
    pub framing: Framing,
}

impl Field {
    /// The name of the field that holds the variants of a Rust enum from debug information.
    pub(crate) const VARIANTS: &str = "variants";

    /// A field at bit 0, of no width yet.
    pub(crate) fn new(name: impl Into<String>, ty: Type) -> Self {
        Self { name: name.into(), ty, ..Self::default() }
    }

    /// Whether the data decides the field's size or presence.
    #[must_use]
    pub fn is_variable(&self) -> bool {
        (self.extent != Extent::Fixed || self.when.is_some()) && !self.is_far()
    }

    /// Whether the field takes no room, and describes what lies at an offset.
    #[must_use]
    pub fn is_far(&self) -> bool {
        self.framing.offset.is_some()
    }

    /// Whether it is an address of `parent` that is sent alone, or an array of such.
    pub(crate) fn is_command(&self, parent: &Definition) -> bool {
        let element = if let Type::Array(element, _) = &self.ty { element } else { &self.ty };
        parent.kind == Kind::Registers && *element == Type::Unit && !self.reserved
    }

    /// The type that its getter gives, which for encoded text of fixed size is not the stored one.
    pub(crate) fn value_type(&self) -> &Type {
        self.framing.codec.as_ref().filter(|_| matches!(self.ty, Type::Str(_))).map_or(&self.ty, |codec| &codec.ty)
    }

    /// Whether every value of its record holds one of its type.
    pub(crate) fn is_held(&self) -> bool {
        !matches!(self.ty, Type::List(_)) && !self.is_indirect()
    }

    /// Whether it is a `Far` or a `Box`, through which a type may lead back to itself.
    pub(crate) fn is_indirect(&self) -> bool {
        self.is_far() || self.framing.boxed
    }

    /// The expressions of all its keys but `require`.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.extent.expression().into_iter().chain(&self.when).chain(self.framing.expressions())
    }

    /// The keys that say whether the field is there, where it is and where it ends, as the attribute writes them.
    pub(crate) fn keys(&self) -> impl Iterator<Item = String> {
        // `variable` says nothing beside a key that ends the field.
        let framing = &self.framing;
        let is_ended = framing.codec.is_some() || framing.terminator.is_some() || framing.until.is_some();
        let is_implied = self.extent == Extent::Own && (is_ended || framing.peek || self.is_far());
        let own = [
            self.when.as_ref().map(|when| format!("when = {when}")),
            self.tag.as_ref().map(|tag| format!("tag = {tag}")),
            (self.extent != Extent::Fixed && !is_implied).then(|| self.extent.to_string()),
        ];
        own.into_iter().flatten().chain(framing.keys())
    }

    /// Roughly the length of the text that describes it.
    pub(crate) fn weight(&self) -> usize {
        let texts = [Some(&*self.name), self.ty.name(), self.require.as_deref(), self.tag.as_deref()];
        let expressions = self.expressions().map(Expr::weight).chain(self.framing.names.iter().map(Vec::len));
        let expressions = expressions.chain(self.framing.keys().map(|key| key.len()));
        let numbers = self.default.len() + self.tags.len() + self.pieces.len() + self.ty.levels();
        let consts = self.consts.keys().map(|name| name.len() + 8);
        texts.into_iter().flatten().map(str::len).chain(consts).chain(expressions).sum::<usize>() + 8 * numbers
    }

    /// The tags as a pattern: `1 | 3..=5`.
    pub(crate) fn tag_pattern(&self) -> String {
        let names: BTreeMap<_, _> = self.framing.names.iter().map(|name| (stand_in(name), name)).collect();
        let range = |tags: &RangeInclusive<i128>| match (*tags.start(), *tags.end()) {
            (first, _) if names.contains_key(&first) => literal(names[&first]),
            (first, last) if first == last => first.to_string(),
            (first, i128::MAX) => format!("{first}.."),
            (i128::MIN, last) => format!("..={last}"),
            (first, last) => format!("{first}..={last}"),
        };
        if self.tags.is_empty() { "other".into() } else { self.tags.iter().map(range).collect::<Vec<_>>().join(" | ") }
    }
}
