//! How a field is found and read, beyond its type.

use super::{Expr, Type};

/// Where a field ends.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Extent {
    /// After a fixed number of bits.
    Fixed,
    /// After this many bytes.
    Len(&'static Expr),
    /// After this many elements.
    Count(&'static Expr),
    /// At the end of the buffer, less the fixed fields that follow.
    Rest,
    /// Where its own contents say: a NUL, a nested record's end, the variant present, or its [`Framing`].
    Own,
    /// After as many bytes as a number in front of the data says.
    LenPrefix(&'static Prefix),
    /// After as many elements as a number in front of the data says.
    CountPrefix(&'static Prefix),
}

/// The keys of a field that say how it is delimited and encoded. Most fields have [`Framing::NONE`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Framing {
    /// The encoding of the number, or of each element of a list. With a constant `len` the field is of fixed size,
    /// and its own type is the [`Type::Str`] that holds the encoded form.
    pub codec: Option<Coding>,
    /// What follows the data.
    pub terminator: Option<Terminator>,
    /// The condition that the last element of a list meets. It reads that as [`Expr::Element`].
    pub until: Option<&'static Expr>,
    /// What selects the variant, unless that is the plain field in [`FieldLayout::tag`](super::FieldLayout::tag).
    /// Bytes and text select by [`Layout::variant_named`](super::Layout::variant_named).
    pub tag: Option<&'static Expr>,
    /// The multiple, counted from the record's start, to which the field skips. One of fixed size starts a run.
    pub align_to: Option<&'static Expr>,
    /// Whether the field is read without taking room.
    pub peek: bool,
    /// Whether the value must use every byte of its length.
    pub exact: bool,
    /// The width of each element of a list, of an optional number, or of one that is peeked at.
    pub bits: Option<u64>,
    /// The values that the field's type, or each element, is given.
    pub args: &'static [(&'static str, Expr)],
    /// For a [`Far`](crate::Far), what it points at. The field itself is a [`Type::Unit`] of fixed size, and all else
    /// here is about the target.
    pub target: Option<Target>,
    /// For a variant, the bytes or text that select it, each with the number that stands for it in
    /// [`tags`](super::FieldLayout::tags). No variant has any if all the union's names are the numbers that they spell.
    pub names: &'static [(&'static [u8], i128)],
    /// Whether an expression of the field calls `self.remaining()`, be it inside an [`Expr::Opaque`] or a `require`.
    pub reads_remaining: bool,
    /// The checksum that the field holds.
    pub checksum: Option<Sum>,
    /// Whether the owned value is in a `Box`.
    pub boxed: bool,
}

/// A checksum, as one field holds it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sum {
    /// The source text of its expression.
    pub source: &'static str,
    /// Gives its name in [`checksum`](crate::checksum), if it is one of those and depends on nothing but the bytes.
    pub builtin: fn() -> Option<&'static str>,
    /// The first field that it covers, unless it starts where the record does.
    pub first: Option<&'static str>,
    /// The last, unless it goes on to the record's end.
    pub last: Option<&'static str>,
    /// Whether `view` refuses a wrong one.
    pub verify: bool,
}

impl Framing {
    /// That of a field with none of these keys.
    pub const NONE: Self = Self {
        codec: None,
        terminator: None,
        until: None,
        tag: None,
        align_to: None,
        peek: false,
        exact: false,
        bits: None,
        args: &[],
        target: None,
        names: &[],
        reads_remaining: false,
        checksum: None,
        boxed: false,
    };
}

/// A [`Codec`](crate::codec::Codec), as one field uses it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Coding {
    /// Which codec it is.
    pub encoding: Encoding,
    /// The type of the decoded value.
    pub ty: &'static Type,
    /// Whether it takes all the bytes that it is given, rather than finding its own end.
    pub fills: bool,
    /// Decodes the front of some bytes to the value's bits, with any sign carried, and the number of bytes used.
    pub read: fn(&[u8]) -> Option<(i128, usize)>,
    /// Encodes the value with these bits at the front of a buffer, and returns the number of bytes used.
    pub write: fn(i128, &mut [u8]) -> Option<usize>,
}

/// The codecs of [`codec`](crate::codec), by their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is described on the type of its name")]
pub enum Encoding {
    Leb128,
    ZigZag,
    Vlq,
    Quic,
    Octal,
    Decimal,
    Hex,
    /// A user's own, as the attribute writes it.
    Other(&'static str),
}

impl Encoding {
    /// The name of the codec's type.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Leb128 => "Leb128",
            Self::ZigZag => "ZigZag",
            Self::Vlq => "Vlq",
            Self::Quic => "Quic",
            Self::Octal => "Octal",
            Self::Decimal => "Decimal",
            Self::Hex => "Hex",
            Self::Other(name) => name,
        }
    }
}

/// How a length or count is stored just before its data.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Prefix {
    /// As an unsigned integer, in the field's byte order.
    Int {
        /// 8, 16, 24, 32 or 64.
        bits: u32,
    },
    /// As a `u64` in this encoding.
    Coded(Coding),
}

/// What follows a field's data, and is no part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Terminator {
    /// These bytes.
    Bytes(&'static [u8]),
    /// On a list of integers, enums or words, an element with this value. Elsewhere, one byte.
    Number(i128),
}

/// What a [`Far`](crate::Far) points at.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Target {
    /// Where it starts, in the region that the reader names.
    pub offset: &'static Expr,
    /// Its type. That is behind a function since it may be the record itself.
    pub ty: fn() -> Type,
    /// Where it ends. It is never [`Extent::Fixed`].
    pub extent: Extent,
    /// The condition under which there is one.
    pub when: Option<&'static Expr>,
    /// Whether a tagged union is as large as the variant present.
    pub shrink: bool,
}

/// One of the values that a record or tagged union takes from its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: &'static str,
    /// Its type, as `given` writes it.
    pub ty: &'static str,
}

/// The tag of bytes or text that name no variant and spell no number.
const NAMELESS: i128 = i128::MIN;

/// The number that up to 15 bytes spell, the first highest. A NUL in front would be lost, so it spells none.
#[inline]
const fn spelled(mut name: &[u8]) -> i128 {
    if name.len() > 15 || matches!(name, [] | [0, ..]) {
        return NAMELESS;
    }
    let mut number = 0;
    while let [byte, rest @ ..] = name {
        (number, name) = (number << 8 | *byte as i128, rest);
    }
    number
}

/// The tag of a name, in a union that lists these `names`.
#[inline]
pub(crate) fn tag_named<'a>(names: impl Iterator<Item = &'a (&'a [u8], i128)>, name: &[u8]) -> i128 {
    let mut unlisted = spelled(name);
    for &(listed, tag) in names {
        if listed == name {
            return tag;
        } else if tag == unlisted {
            unlisted = NAMELESS;
        }
    }
    unlisted
}
