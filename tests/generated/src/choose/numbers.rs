//! Integers, enums, words, and the fields that hold them at any bit.

use super::Chooser;
use super::draft::Draft;
use crate::model::{At, Enum, Field, Form, Int, Item, Record, Setter, Ty, U8, range_of};
use crate::reference::place::{size, span, width};

impl Chooser {
    pub(super) fn int(&mut self) -> Ty {
        Ty::Int(Int { width: self.pick(&[8, 8, 8, 8, 16, 16, 16, 32, 32, 64, 128]), signed: self.chance(30) })
    }

    /// A type that is read as one number. With `whole` it fills its bytes.
    pub(super) fn scalar(&mut self, whole: bool) -> Ty {
        match self.rng.u8(..10) {
            0 => Ty::Bool,
            1 | 2 if self.may_add_item() => self.values(whole),
            3 | 4 if self.may_add_item() => self.word(whole),
            _ => self.int(),
        }
    }

    pub(super) fn values(&mut self, whole: bool) -> Ty {
        let repr = Int { width: self.pick(&[8, 8, 16]), signed: self.chance(20) };
        let width = if whole || self.chance(25) { repr.width } else { self.rng.usize(2..repr.width) };
        let range = range_of(Int { width, ..repr });
        let exhaustive = width == 2 && self.chance(50);
        let mut values: Vec<_> = range.clone().take(4).collect();
        if !exhaustive {
            // Rust gives `other` the number after the last.
            let (least, most) = (*range.start(), range.end() - 1);
            values = [0, 1, 2, -1, self.rng.i128(least..=most)].map(|value| value.clamp(least, most)).into();
            self.rng.shuffle(&mut values);
            values.truncate(3);
            values.sort_unstable();
            values.dedup();
        }
        let other = !exhaustive && self.chance(50);
        self.item(|_, _| Item::Enum(Enum { repr, width, values, other, exhaustive }))
    }

    pub(super) fn word(&mut self, whole: bool) -> Ty {
        self.item(|this, _| {
            let msb0 = this.chance(40);
            let mut draft = Draft::new(Record { form: Form::Word { width: 128, msb0 }, ..Record::default() });
            for _ in 0..this.rng.u8(1..=3) {
                match this.rng.u8(..8) {
                    0 if draft.end(&this.d) < 64 => this.pieces(&mut draft),
                    1 if this.overlaps => this.alias(&mut draft),
                    2 | 3 if this.may_add_item() && draft.end(&this.d) < 64 => this.tagged_word(&mut draft),
                    _ => this.number_field(&mut draft),
                }
            }
            if draft.record.fields.is_empty() {
                this.narrow_field(&mut draft, 3);
            }
            this.add_rule(&mut draft, 15);
            let needed = draft.end(&this.d) + this.pick(&[0, 0, 1, 5]);
            let width = if whole || this.chance(60) { needed.next_multiple_of(8) } else { needed };
            Item::Record(Record { form: Form::Word { width: width.min(128), msb0 }, ..draft.record })
        })
    }

    /// A number, word or array of them, at any bit. In a word that it would overflow, it is left out.
    pub(super) fn number_field(&mut self, draft: &mut Draft) {
        let (items, in_word, end) = (self.d.items.len(), draft.record.is_word(), draft.end(&self.d));
        let leaf = self.scalar(false);
        let natural = if leaf == Ty::Bool { 1 } else { size(&self.d, &leaf) };
        let is_array = self.chance(20);
        let ty = if is_array { Ty::Array(Box::new(leaf.clone()), self.rng.usize(1..=3)) } else { leaf.clone() };
        let mut field = self.field(ty);

        let mid_byte = !in_word && (end % 8 != 0 || natural % 8 != 0 && is_array);
        if mid_byte || self.chance(if in_word { 75 } else { 45 }) {
            let narrowed = matches!(leaf, Ty::Int(_)) && self.chance(85);
            field.bits = Some(if narrowed { self.rng.usize(1..=natural) } else { natural });
        }
        let width = width(&self.d, &field, in_word);
        if is_array && self.chance(40) && (in_word || end % 8 == 0) {
            field.stride = Some(if in_word { width } else { width.div_ceil(8) } + self.rng.usize(..3));
        }
        if draft.has_positions() && self.chance(30) {
            let gap = self.rng.usize(..4);
            field.at = if field.bits.is_some() && field.stride.is_none() || in_word {
                field.bits = Some(width);
                At::Bit(end + gap)
            } else {
                At::Byte(end.div_ceil(8) + gap)
            };
        } else if !in_word && end % 8 == 0 && width.is_multiple_of(8) {
            field.order = self.field_order(&field.ty);
            field.align = self.field_align(draft);
        }
        if in_word && end + 3 + span(&self.d, &field, true) > 128 {
            return self.d.items.truncate(items);
        }
        field.flatten = self.d.is_word(&field.ty) && self.chance(50);
        field.reserved = (field.flatten || matches!(field.ty, Ty::Int(_))) && self.chance(10);
        self.finish_number(draft, field);
    }

    /// An integer of just this width, at the next bit. Returns its number.
    pub(super) fn narrow_field(&mut self, draft: &mut Draft, bits: usize) -> usize {
        let int = Int { width: bits.next_power_of_two().max(8), signed: bits > 3 && self.chance(20) };
        let plain = bits == int.width && draft.end(&self.d).is_multiple_of(8);
        let mut field = Field { bits: (!plain).then_some(bits), ..self.field(Ty::Int(int)) };
        field.order = if plain && !draft.record.is_word() { self.field_order(&field.ty) } else { None };
        field.setter = self.setter(&field);
        draft.push(&self.d, field)
    }

    /// An integer in pieces, perhaps another between them, and one after them.
    pub(super) fn pieces(&mut self, draft: &mut Draft) {
        let (mut at, mut pieces, mut gap) = (draft.end(&self.d), Vec::new(), (0, 0));
        for _ in 0..self.rng.u8(2..=3) {
            gap = (at, self.rng.usize(..4));
            pieces.push((at + gap.1, self.rng.usize(1..=10)));
            at += gap.1 + pieces[pieces.len() - 1].1;
        }
        self.rng.shuffle(&mut pieces);
        let bits: usize = pieces.iter().map(|piece| piece.1).sum();
        let ty = Ty::Int(Int { width: bits.next_power_of_two().max(8), signed: self.chance(30) });
        let field = Field { at: At::Pieces(pieces), bits: Some(bits), ..self.field(ty) };
        self.finish_number(draft, field);
        for (start, bits) in [gap, (at, 8 - at % 8)] {
            if bits > 0 && (start == at || self.chance(50)) {
                let field = Field { at: At::Bit(start), bits: Some(bits), ..self.field(U8) };
                self.finish_number(draft, field);
            }
        }
    }

    /// Ends the byte.
    pub(super) fn fill(&mut self, draft: &mut Draft) {
        let bits = draft.end(&self.d).wrapping_neg() % 8;
        if bits > 0 {
            let field = Field { bits: Some(bits), reserved: self.chance(70), ..self.field(U8) };
            self.finish_number(draft, field);
        }
    }

    pub(super) fn setter(&mut self, field: &Field) -> Setter {
        let tries = field.bits.is_some() && self.chance(60);
        if tries { Setter::Try } else { self.pick(&[Setter::Set, Setter::Set, Setter::With]) }
    }

    fn finish_number(&mut self, draft: &mut Draft, mut field: Field) {
        if let (Ty::Int(int), true) = (&field.ty, self.chance(20)) {
            let range = range_of(Int { width: field.bits.unwrap_or(int.width).min(100), signed: int.signed });
            (field.initial, field.magic) = (Some(vec![self.rng.i128(range)]), self.chance(40));
        }
        field.setter = self.setter(&field);
        draft.push(&self.d, field);
    }
}
