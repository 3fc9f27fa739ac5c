//! How wide a field is, and whether its type accepts that.

use super::fault::Fault;
use super::shape::Class;
use super::{MAX_BITS, Rules, Shape, Spec, max, min, values};
use crate::layout::{Constant, Extent, Kind, Layout, Piece, Type};

impl Spec {
    /// Sets the field's width, stride and span.
    pub(super) const fn measure(&mut self, rules: &Rules, in_word: bool) {
        let shape = self.shape;
        if !matches!(self.field.extent, Extent::Fixed) || matches!(shape.class, Class::Variable) {
            return self.check_variable();
        }
        let mut width = shape.width;
        if self.field.bitfield {
            width = if let Some(width) = self.width { width } else { self.ranges_width() };
            self.check_width(width, rules);
        } else if in_word && matches!(shape.class, Class::Bool) {
            width = 1;
        }
        if in_word && is_bytes(shape) {
            self.lose(Fault::BytesInWord);
        }
        let mut span = if rules.volatile { self.measure_register(width, rules) } else { width };
        if shape.dimensions != 0 {
            span = self.measure_array(span, in_word, rules);
            if self.field.burst && matches!(rules.layout.kind, Kind::Registers { indexed: true }) {
                (span, self.field.stride) = (8, 0);
            }
        } else if let Self { stride: Some(_), .. } = self {
            self.fail(Fault::StrideWithoutArray);
        }
        if let [_, ..] = self.field.pieces {
            if matches!(shape.ty.layout(), Some(Layout { kind: Kind::Word { .. }, .. })) {
                self.fail(Fault::WordInPieces);
            }
            let bounds = bounds(self.field.pieces);
            (self.range, span) = (Some(bounds), bounds.end.saturating_sub(bounds.start));
        }
        if span > MAX_BITS || width > MAX_BITS {
            self.lose(Fault::TooLarge);
            (width, span, self.field.stride) = (0, 0, 0);
        }
        self.field.bit_width = width;
        self.field.bit_span = span;
        if let Some(value) = self.field.default {
            self.check_default(value, width as usize);
        }
    }

    const fn check_default(&mut self, value: Constant<'_>, width: usize) {
        let numeric = !matches!(self.shape.class, Class::Bytes) && !matches!(self.shape.ty.leaf(), Type::Float { .. });
        if value.is_untyped() && (!numeric || (self.shape.dimensions != 0 && !self.register_keys)) {
            self.fail(Fault::DefaultIsNumber);
        } else if self.register_keys
            && self.shape.dimensions != 0
            && !self.field.burst
            && value.shared_number().is_none()
        {
            self.fail(Fault::UnevenDefault);
        } else if let Some(value) = value.first_misfit(width, self.shape.ty.is_signed()) {
            self.fail(Fault::DefaultTooWide { value });
        }
    }

    const fn check_variable(&mut self) {
        let shape = self.shape;
        if !self.is_variable() {
            self.field.extent = Extent::Own;
        }
        let is_bounded = self.field.shrink || !matches!(self.field.extent, Extent::Own);
        let is_tagged = self.field.tag.is_some() || self.field.framing.tag.is_some();
        if is_tagged && matches!(shape.class, Class::Variable) && !is_bounded {
            self.fail(Fault::NeedsExtent);
        }
        if shape.width.saturating_mul(shape.leaves) % 8 != 0 {
            self.fail(Fault::PartBytes { width: shape.width.saturating_mul(shape.leaves) });
        }
    }

    const fn ranges_width(&mut self) -> u64 {
        if let Some(range) = self.range {
            return self.piece_width(range);
        }
        let (mut pieces, mut width) = (self.field.pieces, 0_u64);
        while let [piece, later @ ..] = pieces {
            width = width.saturating_add(self.piece_width(*piece));
            let mut others = later;
            while let [other, rest @ ..] = others {
                if max(piece.start, other.start) < min(piece.end, other.end) {
                    self.fail(Fault::PiecesOverlap { bit: max(piece.start, other.start) });
                }
                others = rest;
            }
            pieces = later;
        }
        width
    }

    const fn piece_width(&mut self, piece: Piece) -> u64 {
        if piece.start > MAX_BITS || piece.end > MAX_BITS {
            self.lose(Fault::TooLarge);
        } else if piece.end <= piece.start {
            self.lose(Fault::EmptyRange(piece));
        }
        piece.end.saturating_sub(piece.start)
    }

    const fn check_width(&mut self, width: u64, rules: &Rules) {
        let shape = self.shape;
        let limit = shape.width;
        if width == 0 {
            if rules.layout.abi.is_none() || !self.field.reserved {
                self.lose(Fault::ZeroWidth);
            }
            return;
        }
        match shape.class {
            Class::Int | Class::Enum if width > limit => self.lose(Fault::TooWide { width, limit }),
            Class::Bool if width != 1 && width != 8 => self.lose(Fault::BoolWidth { width }),
            Class::Exact | Class::Bytes if width != limit => self.lose(Fault::WrongWidth { width, own: limit }),
            Class::Enum if width < limit => {
                if let Some(value) = values::first_misfit(shape.ty.leaf().layout().unwrap(), width) {
                    self.fail(Fault::NarrowEnum { width, value });
                }
            }
            _ => {}
        }
    }

    const fn measure_array(&mut self, width: u64, in_word: bool, rules: &Rules) -> u64 {
        let shape = self.shape;
        if !self.written_as_array && (in_word || self.field.bitfield || self.stride.is_some()) {
            self.fail(Fault::HiddenArray);
        }
        if shape.dimensions > 1 && (in_word || self.field.bitfield) {
            self.fail(Fault::NestedBitArray);
        }
        if !self.field.pieces.is_empty() {
            self.lose(Fault::ArrayInPieces);
        }
        if rules.layout.abi.is_some() && width % 8 != 0 && width.saturating_mul(shape.leaves) % 8 != 0 {
            self.lose(Fault::PartBytes { width: width.saturating_mul(shape.leaves) });
        }
        let element = width.saturating_mul(shape.leaves / max(shape.len, 1));
        let stride = match self.stride {
            Some(bits) if in_word => bits,
            Some(bytes) => bytes.saturating_mul(8),
            None => element,
        };
        if stride < element {
            self.lose(Fault::ShortStride { stride, element });
        }
        (self.field.stride, self.field.element_span) = (stride, element);
        // In a word or a block the array ends with its last element, so that it may reach the last bit.
        let span = stride.saturating_mul(shape.len);
        if in_word || matches!(rules.layout.kind, Kind::Registers { .. }) {
            span.saturating_sub(stride.saturating_sub(element))
        } else {
            span
        }
    }

    /// Whether every leaf starts and ends at a byte boundary.
    pub(super) const fn is_whole_bytes(&self) -> bool {
        let field = &self.field;
        (field.bit_offset | field.bit_width | field.stride) % 8 == 0 && field.pieces.is_empty()
    }
}

const fn bounds(mut pieces: &[Piece]) -> Piece {
    let mut bounds = Piece { start: u64::MAX, end: 0 };
    while let [piece, later @ ..] = pieces {
        bounds = Piece { start: min(bounds.start, piece.start), end: max(bounds.end, piece.end) };
        pieces = later;
    }
    bounds
}

/// Whether a type has bytes of its own, which a word cannot hold. A marker has none.
const fn is_bytes(shape: &Shape) -> bool {
    shape.endian.is_some() || (matches!(shape.class, Class::Bytes) && !matches!(shape.ty, Type::Unit))
}
