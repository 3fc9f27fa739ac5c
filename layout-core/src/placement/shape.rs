//! What placement needs to know of a type. It is worked out once for each type, not for each field.

use crate::Endian;
use crate::layout::{Facts, Kind, Place, Type};

/// A [`Type`], measured.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub(crate) ty: Type,
    pub(super) class: Class,
    /// The width of one leaf in a record.
    pub(crate) width: u64,
    pub(super) leaves: u64,
    /// The length of the outermost array, and how deep arrays nest.
    pub(super) len: u64,
    pub(super) dimensions: usize,
    /// The size in bytes of the C type that holds one leaf.
    pub(super) unit: u64,
    /// The alignment, where it is not that of a number of `unit` bytes.
    pub(super) align: Option<u64>,
    pub(crate) endian: Option<Endian>,
    pub(super) target_dependent: bool,
    pub(crate) facts: Facts,
    /// What a field must give it.
    pub(crate) wants: Option<Want>,
}

/// Which widths and positions a leaf accepts.
#[derive(Clone, Copy, Debug)]
pub(super) enum Class {
    /// Any width up to its own.
    Int,
    /// One bit or one byte.
    Bool,
    /// Any width up to its own that holds its values.
    Enum,
    /// Its own width, at any bit.
    Exact,
    /// Whole bytes only.
    Bytes,
    /// As many bytes as the data says.
    Variable,
}

impl Shape {
    /// Measures a type.
    #[must_use]
    pub const fn of(ty: Type) -> Self {
        const POINTER: u64 = usize::BITS as u64;
        let mut shape = match ty {
            Type::Int { bits, .. } => Self::number(Class::Int, bits as u64),
            Type::Size { .. } => Self::number(Class::Int, POINTER),
            Type::Pointer => Self::number(Class::Exact, POINTER),
            Type::Float { bits } => Self::number(Class::Exact, bits as u64),
            Type::Bool => Self::number(Class::Bool, 8),
            Type::Ipv4 => Self::bytes(Class::Bytes, 4),
            Type::Ipv6 => Self::bytes(Class::Bytes, 16),
            Type::Str { len } => Self::bytes(Class::Bytes, len as u64),
            Type::Unit => Self::bytes(Class::Bytes, 0),
            Type::Bytes | Type::Text | Type::CStr | Type::Link(_) => Self::bytes(Class::Variable, 0),
            Type::Ordered { ty, endian, unaligned } => {
                let inner = Self::of(*ty);
                Self { endian: Some(endian), align: if unaligned { Some(1) } else { inner.align }, ..inner }
            }
            Type::Array { element, len } => {
                let (inner, len) = (Self::of(*element), len as u64);
                Self { leaves: inner.leaves.saturating_mul(len), len, dimensions: inner.dimensions + 1, ..inner }
            }
            Type::List(element) => {
                let inner = Self::of(*element);
                Self {
                    class: Class::Variable,
                    width: inner.width.saturating_mul(inner.leaves),
                    leaves: 1,
                    dimensions: 0,
                    ..inner
                }
            }
            Type::Described(layout) => {
                let shape = match layout.kind {
                    Kind::Word { .. } => Self::number(Class::Exact, layout.bits),
                    Kind::Tagged if layout.facts.of_words => Self::number(Class::Exact, layout.bits),
                    Kind::Enum { repr_size, .. } => {
                        Self { unit: repr_size as u64, ..Self::number(Class::Enum, layout.bits) }
                    }
                    _ if layout.variable => {
                        Self { align: Some(layout.align as u64), ..Self::bytes(Class::Variable, 0) }
                    }
                    _ => Self { align: Some(layout.align as u64), ..Self::bytes(Class::Bytes, layout.size as u64) },
                };
                Self { target_dependent: layout.target_dependent, facts: layout.facts, ..shape }
            }
        };
        if matches!(ty, Type::Size { .. } | Type::Pointer) {
            (shape.target_dependent, shape.facts.pointers) = (true, true);
        }
        shape.ty = ty;
        shape
    }

    const fn number(class: Class, width: u64) -> Self {
        Self {
            ty: Type::Unit,
            class,
            width,
            leaves: 1,
            len: 1,
            dimensions: 0,
            unit: width.div_ceil(8).next_power_of_two(),
            align: None,
            endian: None,
            target_dependent: false,
            facts: Facts::PLAIN,
            wants: None,
        }
    }

    const fn bytes(class: Class, size: u64) -> Self {
        Self { width: size.saturating_mul(8), unit: size, align: Some(1), ..Self::number(class, 8) }
    }

    /// The same, but depending on the target if `inner` does. A `Type` cannot say that an order is `native`.
    #[must_use]
    pub const fn around(self, inner: &Self) -> Self {
        Self { target_dependent: self.target_dependent || inner.target_dependent, wants: inner.wants, ..self }
    }

    /// The same, for a type with `endian = native`.
    #[must_use]
    pub const fn native(self) -> Self {
        Self { target_dependent: true, ..self }
    }

    /// Whether it is one number, word, enum or `bool`.
    pub(crate) const fn is_number(&self) -> bool {
        self.dimensions == 0 && !matches!(self.class, Class::Bytes | Class::Variable)
    }

    /// Whether its leaves are bytes already, as records are.
    pub(crate) const fn is_bytes(&self) -> bool {
        matches!(self.class, Class::Bytes)
    }

    /// The size in bytes of the whole type, where it stands alone.
    pub(crate) const fn size(&self) -> usize {
        (self.width * self.leaves).div_ceil(8) as usize
    }

    /// The place of the whole type, where it stands alone in a record of the order `outer`.
    pub(crate) const fn place(&self, outer: Endian) -> Place {
        let big = if let Some(own) = self.endian { own.is_big() } else { outer.is_big() };
        Place::whole(self.width as usize, big).element(0, self.ty.step())
    }
}

/// What a type cannot be read without.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Want {
    /// The values with these names.
    Values(&'static str),
    /// A byte order, which the tagged enum of this name lacks.
    Order(&'static str),
}
