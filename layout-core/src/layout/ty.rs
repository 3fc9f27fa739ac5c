//! The types that a field can have.

use super::Layout;
use crate::Endian;

/// The stored type of a field.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Type {
    /// An integer of the same width on every target.
    Int {
        /// The width of the Rust type, which for those of `arbitrary-int` may be any number up to 128.
        bits: u32,
        /// Whether it has a sign.
        signed: bool,
    },
    /// `usize` or `isize`.
    Size {
        /// Whether it has a sign.
        signed: bool,
    },
    /// A pointer to data or to a function.
    Pointer,
    /// An IEEE 754 number.
    Float {
        /// 32 or 64.
        bits: u32,
    },
    /// `bool`.
    Bool,
    /// An IPv4 address, in network order.
    Ipv4,
    /// An IPv6 address, in network order.
    Ipv6,
    /// Text padded with NULs.
    Str {
        /// The size in bytes.
        len: usize,
    },
    /// Nothing: `()`, `PhantomData` or a variant without a payload.
    Unit,
    /// A type that brings its own byte order, as zerocopy's `U16<E>` does.
    Ordered {
        /// The type inside.
        ty: &'static Type,
        /// Its order.
        endian: Endian,
        /// Whether it has alignment 1 under C's rules too.
        unaligned: bool,
    },
    /// An array.
    Array {
        /// The type of each element.
        element: &'static Type,
        /// The number of elements.
        len: usize,
    },
    /// A derived type.
    Described(&'static Layout),
    /// A variable record in a list or a variant. It is behind a function since it may be recursive.
    Link(fn() -> &'static Layout),
    /// `&[u8]`.
    Bytes,
    /// `&str`.
    Text,
    /// `&CStr`.
    CStr,
    /// A [`List`](crate::List) of this type.
    List(&'static Type),
}

impl Type {
    /// The type that is left when arrays and byte orders are peeled off.
    #[must_use]
    pub const fn leaf(&self) -> &Self {
        match self {
            Self::Array { element: inner, .. } | Self::Ordered { ty: inner, .. } => inner.leaf(),
            _ => self,
        }
    }

    /// How many values of the [`leaf`](Self::leaf) type it holds.
    #[must_use]
    pub const fn leaves(&self) -> u64 {
        match self {
            Self::Array { element, len } => element.leaves().saturating_mul(*len as u64),
            Self::Ordered { ty, .. } => ty.leaves(),
            _ => 1,
        }
    }

    /// The layout of a derived type.
    #[must_use]
    pub const fn layout(&self) -> Option<&'static Layout> {
        match self {
            Self::Described(layout) => Some(layout),
            Self::Ordered { ty, .. } => ty.layout(),
            _ => None,
        }
    }

    /// Whether it is a number with a sign, or an array of such.
    #[must_use]
    pub const fn is_signed(&self) -> bool {
        match self.leaf() {
            Self::Int { signed, .. } | Self::Size { signed } => *signed,
            Self::Described(layout) => matches!(layout.kind, super::Kind::Enum { signed: true, .. }),
            _ => false,
        }
    }
}
