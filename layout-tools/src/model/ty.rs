//! The types that a field can have, and their spelling.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use crate::error::{Error, Result, bail};

/// How deep types may nest, each level of an array counting as one. The reports recurse that far.
pub(crate) const MAX_DEPTH: usize = 64;

/// The type of a field.
///
/// `Display` spells it for people. The alternate form, `{:#}`, is that of lock files and of
/// [`FromStr`]: it puts `@` before a name, since a C typedef may well be called `u8`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// Nothing: `()`, `void`, or a variant without a payload.
    #[default]
    Unit,
    /// An integer.
    Int {
        /// Its width.
        bits: u64,
        /// Whether it has a sign.
        signed: bool,
    },
    /// Rust's `usize` or `isize`.
    Size {
        /// Its width on the target.
        bits: u64,
        /// Whether it has a sign.
        signed: bool,
    },
    /// C's plain `char`.
    Char {
        /// Whether it has a sign on the target.
        signed: bool,
    },
    /// A pointer.
    #[non_exhaustive]
    Pointer {
        /// Its width on the target.
        bits: u64,
        /// What a C pointer points to. A lock file does not keep it.
        to: Option<Box<Pointee>>,
    },
    /// A floating-point number that is stored in this many bits.
    Float(u64),
    /// A truth value.
    Bool,
    /// An IPv4 address, in network order.
    Ipv4,
    /// An IPv6 address, in network order.
    Ipv6,
    /// This many bytes of text, padded with NULs.
    Str(u64),
    /// This many bytes of a type that has no counterpart here, such as a complex number.
    Opaque(u64),
    /// This many elements.
    Array(Box<Type>, u64),
    /// A C array whose length is not given. It takes no room.
    Flexible(Box<Type>),
    /// As many elements as the field's extent says.
    List(Box<Type>),
    /// As many bytes as the field's extent says.
    Bytes,
    /// As many bytes of UTF-8 as the field's extent says.
    Text,
    /// Text that ends at a NUL.
    CStr,
    /// A type of the model.
    Named(String),
}

/// What a C pointer points to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pointee {
    /// The type, or `None` for a function. A name is the source's, and the model need not define it.
    pub ty: Option<Type>,
    /// Whether it is `const`.
    pub constant: bool,
}

impl Type {
    /// The name of the type that this one is or holds. Pointers are not followed.
    #[must_use]
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Named(name) => Some(name),
            Self::Array(element, _) | Self::Flexible(element) | Self::List(element) => element.name(),
            _ => None,
        }
    }

    pub(crate) fn name_mut(&mut self) -> Option<&mut String> {
        match self {
            Self::Named(name) => Some(name),
            Self::Array(element, _) | Self::Flexible(element) | Self::List(element) => element.name_mut(),
            _ => None,
        }
    }

    /// Whether it is stored as one integer, and has no definition of its own.
    pub(crate) fn is_integer(&self) -> bool {
        matches!(self, Self::Int { .. } | Self::Size { .. } | Self::Char { .. } | Self::Bool | Self::Pointer { .. })
    }

    /// Whether it is bytes or text whose length the type does not give.
    pub(crate) fn is_string(&self) -> bool {
        matches!(self, Self::Bytes | Self::Text | Self::CStr)
    }

    /// How many arrays and lists lie around the innermost element.
    pub(crate) fn levels(&self) -> usize {
        match self {
            Self::Array(element, _) | Self::Flexible(element) | Self::List(element) => 1 + element.levels(),
            _ => 0,
        }
    }

    /// The size in bits, given that of named types.
    pub(crate) fn bits(&self, of_named: &dyn Fn(&str) -> u64) -> u64 {
        match self {
            Self::Int { bits, .. } | Self::Size { bits, .. } | Self::Pointer { bits, .. } | Self::Float(bits) => *bits,
            Self::Char { .. } | Self::Bool => 8,
            Self::Ipv4 => 32,
            Self::Ipv6 => 128,
            Self::Str(bytes) | Self::Opaque(bytes) => bytes.saturating_mul(8),
            Self::Array(element, len) => element.bits(of_named).saturating_mul(*len),
            Self::Named(name) => of_named(name),
            Self::Unit | Self::Flexible(_) | Self::List(_) | Self::Bytes | Self::Text | Self::CStr => 0,
        }
    }

    fn parse(text: &str, depth: usize) -> Result<Self> {
        if depth > MAX_DEPTH {
            bail!("a type nests more than {MAX_DEPTH} deep");
        }
        let within = |open: &str, close: &str| text.strip_prefix(open)?.strip_suffix(close);
        let sized = |open: &str, close: &str| within(open, close)?.parse::<u64>().ok();
        let inner = |text: &str| Self::parse(text, depth + 1).map(Box::new);
        if let Some(name) = text.strip_prefix('@') {
            return Ok(Self::Named(name.to_owned()));
        } else if let Some(element) = within("list(", ")") {
            return Ok(Self::List(inner(element)?));
        } else if let Some((element, len)) = within("[", "]").and_then(|array| array.rsplit_once("; ")) {
            match len.parse() {
                Ok(len) => return Ok(Self::Array(inner(element)?, len)),
                Err(_) if len == "_" => return Ok(Self::Flexible(inner(element)?)),
                Err(_) => bail!("`{len}` is not the length of an array"),
            }
        }
        let plain = [Self::Unit, Self::Bool, Self::Ipv4, Self::Ipv6, Self::Bytes, Self::Text, Self::CStr];
        let chars = [true, false].map(|signed| Self::Char { signed });
        (plain.into_iter().chain(chars).find(|ty| format!("{ty:#}") == text))
            .or_else(|| sized("u", "").map(|bits| Self::Int { bits, signed: false }))
            .or_else(|| sized("i", "").map(|bits| Self::Int { bits, signed: true }))
            .or_else(|| sized("f", "").map(Self::Float))
            .or_else(|| sized("usize(", ")").map(|bits| Self::Size { bits, signed: false }))
            .or_else(|| sized("isize(", ")").map(|bits| Self::Size { bits, signed: true }))
            .or_else(|| sized("pointer(", ")").map(|bits| Self::Pointer { bits, to: None }))
            .or_else(|| sized("str(", ")").map(Self::Str))
            .or_else(|| sized("opaque(", ")").map(Self::Opaque))
            .ok_or_else(|| Error::new(format!("`{text}` is not a type; a type of the file is written `@{text}`")))
    }
}

impl FromStr for Type {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, 0)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let exact = f.alternate();
        let inner = |ty: &Self| if exact { format!("{ty:#}") } else { ty.to_string() };
        let sign = |signed: bool| if signed { 'i' } else { 'u' };
        match self {
            Self::Unit => f.write_str("unit"),
            Self::Int { bits, signed } => write!(f, "{}{bits}", sign(*signed)),
            Self::Size { bits, signed } if exact => write!(f, "{}size({bits})", sign(*signed)),
            Self::Size { signed, .. } => write!(f, "{}size", sign(*signed)),
            Self::Char { signed } if exact => write!(f, "char({}8)", sign(*signed)),
            Self::Char { .. } => f.write_str("char"),
            Self::Pointer { bits, .. } if exact => write!(f, "pointer({bits})"),
            Self::Pointer { .. } => f.write_str("pointer"),
            Self::Float(bits) => write!(f, "f{bits}"),
            Self::Bool => f.write_str("bool"),
            Self::Ipv4 => f.write_str("ipv4"),
            Self::Ipv6 => f.write_str("ipv6"),
            Self::Str(bytes) => write!(f, "str({bytes})"),
            Self::Opaque(bytes) => write!(f, "opaque({bytes})"),
            Self::Array(element, len) => write!(f, "[{}; {len}]", inner(element)),
            Self::Flexible(element) => write!(f, "[{}; _]", inner(element)),
            Self::List(element) => write!(f, "list({})", inner(element)),
            Self::Bytes => f.write_str("bytes"),
            Self::Text => f.write_str("text"),
            Self::CStr => f.write_str("cstr"),
            Self::Named(name) => write!(f, "{}{name}", if exact { "@" } else { "" }),
        }
    }
}
