//! Where a field ends, and how it is delimited and encoded.

use std::fmt::{self, Display, Formatter};

use super::{Expr, Type};

/// Where a field ends.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Extent {
    /// After a fixed number of bits.
    #[default]
    Fixed,
    /// After this many bytes.
    Len(Expr),
    /// After this many elements.
    Count(Expr),
    /// At the end of the buffer, less the fixed fields that follow.
    Rest,
    /// Where its own contents say: a NUL, a nested record's end, the variant present, or its [`Framing`].
    Own,
    /// After as many bytes as a number in front of the data says.
    LenPrefix(Prefix),
    /// After as many elements as a number in front of the data says.
    CountPrefix(Prefix),
}

/// The keys of a field that say how it is delimited and encoded. Most fields have none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Framing {
    /// For a `Far`, where its target starts. The field takes no room, and all else about it describes the target.
    pub offset: Option<Expr>,
    /// The encoding of the number, or of each element. A field of fixed size has the type of the encoded text.
    pub codec: Option<Codec>,
    /// What follows the data.
    pub terminator: Option<Terminator>,
    /// The condition that the last element of a list meets.
    pub until: Option<Expr>,
    /// What selects the variant, unless that is the plain field in [`Field::tag`](super::Field::tag).
    pub selector: Option<Expr>,
    /// The multiple of bytes, counted from the record's start, to which the field skips.
    pub align_to: Option<Expr>,
    /// Whether the field is read without taking room.
    pub peek: bool,
    /// Whether the value must use every byte of its length.
    pub exact: bool,
    /// The values that the field's type, or each element, is given.
    pub args: Vec<(String, Expr)>,
    /// For a variant, the bytes or text that select it and spell no number. Each has a stand-in among the tags.
    pub names: Vec<Vec<u8>>,
    /// The checksum that the field holds.
    pub checksum: Option<Checksum>,
    /// Whether it is a variable record in a `Box`, and so may hold the field again.
    pub boxed: bool,
}

/// A checksum, as one field holds it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Checksum {
    /// Its name in `layout_core::checksum`, or else the source text of its expression.
    pub name: String,
    /// Whether only that text is known, so that it cannot be computed.
    pub custom: bool,
    /// The first field that it covers, unless it starts where the record does.
    pub first: Option<String>,
    /// The last, unless it goes on to the record's end.
    pub last: Option<String>,
    /// Whether `view` refuses a wrong one.
    pub verify: bool,
}

/// An encoding of numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Codec {
    /// The name of its type.
    pub name: String,
    /// The type of the decoded value.
    pub ty: Type,
    /// Whether it is a user's own, of which only the name is known.
    pub custom: bool,
}

/// How a length or count is stored just before its data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Prefix {
    /// As an unsigned integer of this many bits, in the field's byte order.
    Int(u64),
    /// In this encoding.
    Coded(Codec),
}

/// What follows a field's data, and is no part of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Terminator {
    /// These bytes.
    Bytes(Vec<u8>),
    /// On a list of numbers, an element with this value. Elsewhere, one byte.
    Number(i128),
}

/// A value that a record or tagged union takes from its parent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Given {
    /// Its name.
    pub name: String,
    /// Its type, as the source writes it.
    pub ty: String,
}

impl Extent {
    /// The expression of a `len` or a `count`.
    pub(crate) fn expression(&self) -> Option<&Expr> {
        if let Self::Len(expr) | Self::Count(expr) = self { Some(expr) } else { None }
    }

    pub(crate) fn prefix(&self) -> Option<&Prefix> {
        if let Self::LenPrefix(prefix) | Self::CountPrefix(prefix) = self { Some(prefix) } else { None }
    }
}

impl Framing {
    pub(crate) fn is_none(&self) -> bool {
        *self == Self::default()
    }

    /// Its expressions.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let keys = [&self.offset, &self.until, &self.selector, &self.align_to];
        keys.into_iter().flatten().chain(self.args.iter().map(|arg| &arg.1))
    }

    /// The keys, as the attribute writes them. A variant's names are among its tags instead.
    pub(crate) fn keys(&self) -> impl Iterator<Item = String> {
        [
            self.offset.as_ref().map(|offset| format!("offset = {offset}")),
            self.align_to.as_ref().map(|multiple| format!("align_to = {multiple}")),
            self.selector.as_ref().map(|tag| format!("tag = {tag}")),
            self.codec.as_ref().map(|codec| format!("codec = {}", codec.name)),
            self.terminator.as_ref().map(|terminator| format!("terminator = {terminator}")),
            self.until.as_ref().map(|until| format!("until = {until}")),
            self.peek.then(|| "peek".into()),
            self.exact.then(|| "exact".into()),
            self.spelled_args().map(|args| format!("args = {args}")),
            self.checksum.as_ref().map(|checksum| format!("checksum = {checksum}")),
            self.checksum.as_ref().filter(|checksum| checksum.verify).map(|_| "verify".into()),
        ]
        .into_iter()
        .flatten()
    }

    /// `[qos, width = n * 2]`, unless there are none.
    pub(crate) fn spelled_args(&self) -> Option<String> {
        let spell = |(name, value): &(String, Expr)| match value.to_string() {
            value if value == *name => value,
            value => format!("{name} = {value}"),
        };
        (!self.args.is_empty()).then(|| format!("[{}]", self.args.iter().map(spell).collect::<Vec<_>>().join(", ")))
    }
}

/// The number that up to 15 bytes spell, the first highest.
pub(crate) fn spelled(name: &[u8]) -> Option<i128> {
    (name.len() <= 15).then(|| name.iter().fold(0, |number, byte| number << 8 | i128::from(*byte)))
}

/// The tag of bytes or text that have no number of their own. It is negative, and depends on them alone.
pub(crate) fn stand_in(name: &[u8]) -> i128 {
    const FNV_OFFSET: u128 = 0x6C62_272E_07BB_0142_62B8_2175_6295_C58D;
    const FNV_PRIME: u128 = 1 << 88 | 0x13B;
    let hash = name.iter().fold(FNV_OFFSET, |hash, byte| (hash ^ u128::from(*byte)).wrapping_mul(FNV_PRIME));
    -1 - (hash >> 2) as i128
}

/// Bytes as a literal.
pub(crate) fn literal(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

impl Display for Extent {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed => f.write_str("fixed size"),
            Self::Len(len) => write!(f, "len = {len}"),
            Self::Count(count) => write!(f, "count = {count}"),
            Self::LenPrefix(prefix) => write!(f, "len_prefix = {prefix}"),
            Self::CountPrefix(prefix) => write!(f, "count_prefix = {prefix}"),
            Self::Rest => f.write_str("rest"),
            Self::Own => f.write_str("variable"),
        }
    }
}

impl Display for Prefix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(bits) => write!(f, "u{bits}"),
            Self::Coded(codec) => f.write_str(&codec.name),
        }
    }
}

impl Display for Terminator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bytes(bytes) => f.write_str(&literal(bytes)),
            Self::Number(number) => write!(f, "{number}"),
        }
    }
}

impl Display for Checksum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}, over = {}..", self.name, self.first.as_deref().unwrap_or(""))?;
        self.last.iter().try_for_each(|last| write!(f, "={last}"))
    }
}

impl Display for Given {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.ty)
    }
}
