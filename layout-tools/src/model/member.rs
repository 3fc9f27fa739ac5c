//! Where a field's bits lie in the bytes of an outer type. Every report finds them through this.

use std::ops::Range;

use super::{Definition, Endian, Field, Kind, Model, Type};
use crate::budget::Budget;

/// A stretch of bits, numbered as a record of this byte order numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub bit: u64,
    pub width: u64,
    pub endian: Endian,
    /// For a tagged union in a word, whether the word counts from the other end. Its variants then lie at that end.
    pub backwards: bool,
}

impl Place {
    pub fn new(bit: u64, width: u64, endian: Endian) -> Self {
        Self { bit, width, endian, backwards: false }
    }

    /// The place of a type that stands alone, in the order `endian` unless it has its own.
    pub fn of(definition: &Definition, endian: Endian) -> Self {
        Self::new(0, definition.bits, definition.endian.unwrap_or(endian))
    }

    pub fn is_whole_bytes(self) -> bool {
        (self.bit | self.width).is_multiple_of(8)
    }

    /// The bytes that it touches.
    pub fn bytes(self) -> Range<u64> {
        self.bit / 8..(self.bit + self.width).div_ceil(8)
    }

    /// Where each bit of the value lies, lowest first: eight times its byte, plus its weight there.
    pub fn bits(self) -> impl Iterator<Item = u64> {
        (0..self.width).map(move |index| match self.endian {
            Endian::Little => self.bit + index,
            Endian::Big => (self.bit + self.width - 1 - index) ^ 7,
        })
    }

    pub fn shifted(self, bits: i64) -> Self {
        Self { bit: self.bit.saturating_add_signed(bits), ..self }
    }
}

/// One level of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dimension {
    pub len: u64,
    /// In bits. Negative where a word runs against the numbering of the bytes.
    pub stride: i64,
}

/// A field, with its typedefs followed and its position worked out.
#[derive(Clone, Debug)]
pub(crate) struct Member<'m> {
    pub field: &'m Field,
    /// The run of the outermost type that the member is in.
    pub run: usize,
    /// The type of one innermost element, and its definition if it has one.
    pub leaf: &'m Type,
    pub named: Option<&'m Definition>,
    /// Whether it is a list or a flexible array of what `dimensions` and `leaf` describe.
    pub open: bool,
    /// Whether only the data can say where it is and how large.
    pub floats: bool,
    pub dimensions: Vec<Dimension>,
    /// The place of the first innermost element.
    pub place: Place,
    /// The same, as the pieces of its value, lowest first. There is at least one.
    pub pieces: Vec<Place>,
}

impl<'m> Member<'m> {
    /// The definition of the leaf, if that has fields of its own.
    pub fn composite(&self) -> Option<&'m Definition> {
        self.named.filter(|named| named.kind != Kind::Enum)
    }

    /// Whether it is one value that is always there.
    pub fn is_single(&self) -> bool {
        !self.open && self.dimensions.is_empty() && !self.floats
    }

    /// Whether the leaf is stored as one number.
    pub fn is_number(&self) -> bool {
        match self.named {
            Some(named) => matches!(named.kind, Kind::Enum | Kind::Word),
            None => match self.leaf {
                Type::Float(bits) => *bits <= 128,
                leaf => leaf.is_integer(),
            },
        }
    }

    pub fn is_signed(&self) -> bool {
        match self.leaf {
            Type::Int { signed, .. } | Type::Size { signed, .. } | Type::Char { signed } => *signed,
            _ => self.named.is_some_and(|named| named.signed),
        }
    }

    /// Whether the leaf is a byte, and has a byte to itself.
    pub fn is_byte(&self) -> bool {
        matches!(self.leaf, Type::Int { bits: 8, .. } | Type::Char { .. })
            && self.place.width == 8
            && self.place.is_whole_bytes()
            && self.pieces.len() == 1
            && self.dimensions.last().is_none_or(|dimension| dimension.stride == 8)
    }

    /// Where each bit of a number lies: see [`Place::bits`].
    pub fn bits(&self) -> impl Iterator<Item = u64> {
        self.pieces.iter().flat_map(|piece| piece.bits())
    }

    /// From the first bit of any element to the last.
    pub fn hull(&self) -> Place {
        let is_empty = self.place.width == 0 || self.dimensions.iter().any(|dimension| dimension.len == 0);
        if is_empty || self.open || self.floats {
            return Place { width: 0, ..self.place };
        }
        let mut start = self.pieces.iter().map(|piece| piece.bit).min().unwrap_or(0);
        let mut end = self.pieces.iter().map(|piece| piece.bit + piece.width).max().unwrap_or(0);
        for dimension in &self.dimensions {
            let reach = dimension.stride.unsigned_abs() * (dimension.len - 1);
            if dimension.stride < 0 { start = start.saturating_sub(reach) } else { end += reach }
        }
        Place { bit: start, width: end - start, ..self.place }
    }

    /// The same member, this many bits further on.
    pub fn shifted(&self, bits: i64) -> Self {
        let pieces = self.pieces.iter().map(|piece| piece.shifted(bits)).collect();
        Self { place: self.place.shifted(bits), pieces, ..self.clone() }
    }

    /// One element of the outermost array.
    pub fn element(&self, index: u64) -> Self {
        let mut element = self.shifted(self.dimensions[0].stride * index as i64);
        element.dimensions.remove(0);
        element
    }
}

impl Model {
    /// The fields of a type that lies at `outer`.
    pub(crate) fn members<'m>(&'m self, definition: &'m Definition, outer: Place) -> Vec<Member<'m>> {
        definition.fields.iter().map(|field| self.member(definition, outer, field)).collect()
    }

    /// The same, with the fields of flattened and anonymous members in place of those members.
    ///
    /// It pays for each, and gives none once the budget is spent.
    pub(crate) fn dissolved<'m>(
        &'m self,
        definition: &'m Definition,
        outer: Place,
        budget: &Budget,
    ) -> Vec<Member<'m>> {
        if !definition.fields.iter().all(|field| budget.part(field.weight())) {
            return Vec::new();
        }
        let dissolve = |member: Member<'m>| match member.composite() {
            Some(inner) if member.field.flatten && member.is_single() && member.pieces.len() == 1 => {
                let lifted = self.dissolved(inner, member.place, budget).into_iter();
                lifted.map(|lifted| Member { run: member.run, ..lifted }).collect()
            }
            _ => vec![member],
        };
        self.members(definition, outer).into_iter().flat_map(dissolve).collect()
    }

    fn member<'m>(&'m self, parent: &Definition, outer: Place, field: &'m Field) -> Member<'m> {
        let (element, open) = match self.resolve(&field.ty) {
            Type::List(element) | Type::Flexible(element) => (&**element, true),
            ty => (ty, false),
        };
        let (leaf, lengths) = self.peel(element);
        let named = self.named(leaf);
        let flipped = outer.backwards || (parent.kind == Kind::Word && parent.msb0 != (outer.endian == Endian::Big));
        let backwards = flipped && named.is_some_and(|named| named.kind == Kind::Tagged);
        let endian = field.endian.or(parent.endian).unwrap_or(outer.endian);
        let locate = |bit: u64, width: u64| {
            let bit = if flipped { outer.width.saturating_sub(bit + width) } else { bit };
            Place { bit: outer.bit + bit, width, endian, backwards }
        };
        let dimension = |(depth, len): (usize, &u64)| {
            let packed = field.width * lengths[depth + 1..].iter().product::<u64>();
            let stride = if depth == 0 && field.stride != 0 && !open { field.stride } else { packed } as i64;
            Dimension { len: *len, stride: if flipped { -stride } else { stride } }
        };
        let place = locate(field.bit, field.width);
        let pieces = match &field.pieces[..] {
            [] => vec![place],
            pieces => pieces.iter().map(|piece| locate(piece.start, piece.end - piece.start)).collect(),
        };
        let dimensions = lengths.iter().enumerate().map(dimension).collect();
        let floats = field.is_variable() || field.is_far();
        Member { field, run: field.run, leaf, named, open, floats, dimensions, place, pieces }
    }
}
