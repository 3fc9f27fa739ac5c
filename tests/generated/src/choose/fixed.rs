//! Records and unions of fixed size, and their fields of whole bytes.

use super::Chooser;
use super::draft::Draft;
use crate::model::{At, Field, Form, Int, Item, Record, Ty, U8};
use crate::reference::place::{place, size};

impl Chooser {
    pub(super) fn fixed_record(&mut self) -> Ty {
        self.item(|this, own| {
            let mut draft = Draft::new(Record { order: this.item_order(), ..Record::default() });
            this.fixed_fields(&mut draft, if own == Ty::Item(0) { 2..=4 } else { 1..=2 });
            this.add_rule(&mut draft, 25);
            let end = draft.end(&this.d);
            if this.chance(15) {
                draft.record.pad_to = Some(end.div_ceil(8) + this.rng.usize(..3));
            } else {
                this.fill(&mut draft);
            }
            draft.record.align = this.chance(10).then_some(4);
            Item::Record(draft.record)
        })
    }

    pub(super) fn union(&mut self) -> Ty {
        self.item(|this, _| {
            let mut draft = Draft::new(Record { form: Form::Union, order: this.item_order(), ..Record::default() });
            for _ in 0..this.rng.u8(2..=3) {
                let field = this.whole_field();
                draft.push(&this.d, field);
            }
            draft.record.pad_to = this.chance(15).then(|| draft.end(&this.d) / 8 + 1);
            Item::Record(draft.record)
        })
    }

    pub(super) fn fixed_fields(&mut self, draft: &mut Draft, count: std::ops::RangeInclusive<u8>) {
        for _ in 0..self.rng.u8(count) {
            match self.rng.u8(..20) {
                0 | 1 if draft.has_positions() => self.pieces(draft),
                2..5 if self.overlaps && draft.end(&self.d) >= 8 => self.alias(draft),
                5..9 if self.may_add_item() => self.fixed_tagged(draft),
                9..14 => self.nested_field(draft),
                _ => self.number_field(draft),
            }
        }
    }

    /// A type of a fixed number of whole bytes.
    pub(super) fn whole_type(&mut self) -> Ty {
        match self.rng.u8(..10) {
            0..4 if self.may_add_item() => self.fixed_record(),
            4 | 5 if self.may_add_item() && self.overlaps => self.union(),
            6 => Ty::Array(Box::new(U8), self.rng.usize(1..=4)),
            _ => self.scalar(true),
        }
    }

    fn whole_field(&mut self) -> Field {
        let mut ty = self.whole_type();
        if !matches!(ty, Ty::Array(..)) && self.chance(20) {
            ty = Ty::Array(Box::new(ty), self.rng.usize(1..=3));
        }
        let mut field = Field { order: self.field_order(&ty), ..self.field(ty) };
        field.flatten = self.d.record(&field.ty).is_some() && self.chance(50);
        field.reserved = field.flatten && self.chance(20);
        field.setter = self.setter(&field);
        field
    }

    fn nested_field(&mut self, draft: &mut Draft) {
        self.fill(draft);
        let mut field = self.whole_field();
        match &field.ty {
            Ty::Array(element, len) if **element == U8 && self.chance(30) => {
                field.initial = Some((0..*len).map(|_| self.rng.i128(0..256)).collect());
                field.magic = self.chance(50);
            }
            Ty::Array(element, _) if self.chance(30) => {
                field.stride = Some(size(&self.d, element) / 8 + self.rng.usize(..3))
            }
            _ => {}
        }
        if draft.has_positions() && self.chance(15) {
            field.at = At::Byte(draft.end(&self.d) / 8 + self.rng.usize(..3));
        } else {
            field.align = self.field_align(draft);
        }
        draft.push(&self.d, field);
    }

    pub(super) fn field_align(&mut self, draft: &Draft) -> Option<usize> {
        (!draft.ended && self.chance(15)).then(|| self.pick(&[2, 4, 8]))
    }

    /// A field over those of the present run. It is left out if they are too few.
    pub(super) fn alias(&mut self, draft: &mut Draft) {
        let (items, in_word) = (self.d.items.len(), draft.record.is_word());
        let (starts, end) = place(&self.d, draft.record.form, draft.run(), 0);
        if end == 0 {
            return;
        }
        if in_word || draft.has_positions() && self.chance(35) {
            let bits = self.rng.usize(1..=end.min(16));
            let ty = Ty::Int(Int { width: 16, signed: self.chance(30) });
            let at = At::Bit(self.rng.usize(..=end - bits));
            let mut field = Field { alias: true, at, bits: Some(bits), ..self.field(ty) };
            field.setter = self.setter(&field);
            draft.push(&self.d, field);
            return;
        }
        let mut field = self.whole_field();
        let index = self.rng.usize(..starts.len());
        let (under, needed) = (&draft.run()[index], size(&self.d, &field.ty));
        if starts[index] % 8 != 0 || starts[index] + needed > end || matches!(under.at, At::Pieces(_)) || under.reserved
        {
            return self.d.items.truncate(items);
        }
        let offset = self.rng.usize(..=((end - needed - starts[index]) / 8).min(3));
        let placed = draft.has_positions() && self.chance(25);
        field.at = if placed { At::Byte(starts[index] / 8 + offset) } else { At::Over(under.id, offset) };
        draft.push(&self.d, Field { alias: true, ..field });
    }
}
