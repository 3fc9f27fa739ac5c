//! C's placement rules at run time, so that an importer can ask what attributes would do before it writes them.

use super::abi::Compiler;
use super::{Rules, Shape, Spec, max};
use crate::layout::{Abi, Kind, Type};

/// What decides the alignment of a field's innermost type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A number or an enum of 1, 2, 4, 8 or 16 bytes.
    Number(u64),
    /// A pointer or a `usize`.
    Pointer,
    /// A record, or bytes, with this alignment.
    Aligned(u64),
}

const fn integer(bits: u32) -> Shape {
    Shape::of(Type::Int { bits, signed: false })
}

const NUMBERS: &[Shape] = &[integer(8), integer(16), integer(32), integer(64), integer(128)];
const POINTER: &Shape = &Shape::of(Type::Pointer);
const ALIGNED: &[Shape] = &{
    let (mut shapes, mut power) = ([Shape::of(Type::Unit); 33], 0);
    while power < shapes.len() {
        shapes[power].align = Some(1 << power);
        power += 1;
    }
    shapes
};

/// One field, as far as its place depends on it.
#[derive(Clone, Copy, Debug)]
pub struct TrialField {
    /// Its type.
    pub unit: Unit,
    /// The bits that it takes.
    pub span: u64,
    /// Whether it has `bits`.
    pub bitfield: bool,
    /// Whether its name starts with `_`.
    pub reserved: bool,
    /// Its `align`.
    pub align: Option<u64>,
    /// Its first bit, where `at` or a range gives that.
    pub written: Option<u64>,
}

/// A struct or union under an `abi`, with the fields that have been placed so far.
#[derive(Clone, Copy)]
pub struct Trial {
    compiler: Compiler,
    rules: Rules,
    union: bool,
    cursor: u64,
    end: u64,
}

impl Trial {
    /// An item with no fields yet.
    #[must_use]
    pub fn new(abi: Abi, union: bool, packed: bool, pack: Option<u64>) -> Self {
        let rules = Rules { packed, pack, ..Rules::new("", if union { Kind::Union } else { Kind::Record }).abi(abi) };
        Self { compiler: Compiler::new(abi, &rules, union), rules, union, cursor: 0, end: 0 }
    }

    /// Places the next field, and returns its first bit. `None` means that the build would refuse it.
    pub fn place(&mut self, field: TrialField) -> Option<u64> {
        let shape = match field.unit {
            Unit::Number(bytes) => NUMBERS.get(bytes.trailing_zeros() as usize)?,
            Unit::Pointer => POINTER,
            Unit::Aligned(bytes) => ALIGNED.get(bytes.trailing_zeros() as usize)?,
        };
        let mut spec = Spec { align: field.align, ..Spec::new("", shape) };
        (spec.field.bit_width, spec.field.bit_span) = (field.span, field.span);
        (spec.field.bitfield, spec.field.reserved) = (field.bitfield, field.reserved);
        let (start, next) = match field.written {
            Some(start) => {
                self.compiler.note(&spec);
                (start, start + field.span)
            }
            None => self.compiler.place(&mut spec, self.cursor),
        };
        (self.cursor, self.end) = (if self.union { 0 } else { next }, max(self.end, next));
        spec.fault.is_none().then_some(start)
    }

    /// The bit from which the next field looks for room.
    #[must_use]
    pub fn cursor(&self) -> u64 {
        self.cursor
    }

    /// The bit after the furthest field.
    #[must_use]
    pub fn end(&self) -> u64 {
        self.end
    }

    /// The alignment that the fields give the item.
    #[must_use]
    pub fn align(&self) -> u64 {
        self.compiler.align
    }

    /// The item's size in bits, if it has this alignment.
    #[must_use]
    pub fn bits(&self, align: u64) -> u64 {
        self.compiler.size(self.end, align, &self.rules)
    }
}
