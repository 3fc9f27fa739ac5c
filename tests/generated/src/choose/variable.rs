//! Records of variable size.

use super::Chooser;
use super::draft::Draft;
use super::expressions::Offer;
use crate::expr::{Expr, Operand, Operator, Reading};
use crate::model::{Extent, Field, Item, Record, Ty};

impl Chooser {
    /// With `last`, nothing follows it in its room, so that it may take the rest.
    pub(super) fn variable_record(&mut self, last: bool) -> Ty {
        self.item(|this, own| {
            let mut draft = Draft::new(Record { order: this.item_order(), ..Record::default() });
            let parts = this.rng.u8(1..=if own == Ty::Item(0) { 3 } else { 2 });
            for part in 1..=parts {
                if this.chance(35) {
                    this.fixed_fields(&mut draft, 1..=1);
                }
                this.variable_field(&mut draft, last && part == parts);
            }
            this.finish_variable(draft)
        })
    }

    /// A record that holds a list of itself, directly or in a variant.
    pub(super) fn recursive_record(&mut self) -> Ty {
        self.counted = self.chance(50);
        self.item(|this, own| {
            let mut draft = Draft::new(Record { order: this.item_order(), ..Record::default() });
            let list = Ty::List(Box::new(own));
            let is_long: fn(&Offer) -> bool = |offer| offer.int.width >= 6 && offer.may_be_tag;
            let size = this.plain_length(&mut draft, is_long);
            if this.chance(25) {
                let tag = this.tag(&mut draft);
                let payload =
                    |this: &mut Self, index| if index == 0 { list.clone() } else { this.payload(index, true) };
                let ty = this.tagged(tag.int, tag.is_bytes, payload);
                let field = Field { tag: Some(tag.path), extent: Extent::Len(size), ..this.field(ty) };
                this.fill(&mut draft);
                draft.push(&this.d, field);
                return this.finish_variable(draft);
            }
            this.fill(&mut draft);
            let extent = if this.chance(60) { Extent::Len(size) } else { Extent::Count(size) };
            let mut field = Field { extent, ..this.field(list) };
            let reading = this.pick(&[Reading::Len, Reading::Walk]);
            let children = |counted| Expr::Leaf(Operand { path: vec![field.id], reading: reading.clone(), counted });
            let (rule, later) = (children(true).by(Operator::Lt, 9), children(this.counted));
            field.rule = this.chance(50).then_some(rule);
            draft.push(&this.d, field);
            if this.chance(30) {
                let field = Field { extent: Extent::Len(later.by(Operator::Shr, 1)), ..this.field(Ty::Bytes) };
                draft.push(&this.d, field);
            }
            this.finish_variable(draft)
        })
    }

    fn finish_variable(&mut self, mut draft: Draft) -> Item {
        if self.chance(35) {
            self.fixed_fields(&mut draft, 1..=2);
            self.fill(&mut draft);
        }
        self.add_rule(&mut draft, 35);
        draft.record.align = self.chance(20).then(|| self.pick(&[2, 4]));
        Item::Record(draft.record)
    }

    fn element(&mut self) -> Ty {
        if self.may_add_item() && self.chance(45) { self.variable_record(false) } else { self.whole_type() }
    }

    /// With `bounded`, the union has a length, so a variant may take all of it.
    fn payload(&mut self, index: usize, bounded: bool) -> Ty {
        match self.rng.u8(..10) {
            0 | 1 if bounded => Ty::Bytes,
            2 if bounded => Ty::List(Box::new(self.element())),
            3 => Ty::Text,
            4..7 if self.may_add_item() => self.variable_record(bounded),
            _ => self.fixed_payload(index),
        }
    }

    fn bound(&mut self, draft: &mut Draft, last: bool) -> Extent {
        if last && self.chance(35) { Extent::Rest } else { Extent::Len(self.length(draft)) }
    }

    fn variable_field(&mut self, draft: &mut Draft, last: bool) {
        let kind = self.rng.u8(..20);
        let mut when = (kind < 3 || self.chance(15)).then(|| self.condition(draft));
        let mut tag = None;
        let (ty, extent) = match kind {
            0..3 => (self.whole_type(), Extent::Own),
            3 => (self.whole_type(), self.bound(draft, last)),
            4 | 5 => (Ty::Text, if self.chance(30) { self.bound(draft, last) } else { Extent::Own }),
            6..9 if self.may_add_item() => {
                let extent = if self.chance(50) { self.bound(draft, last) } else { Extent::Own };
                (self.variable_record(!matches!(extent, Extent::Own)), extent)
            }
            9..13 if self.may_add_item() => {
                let offer = self.tag(draft);
                let extent = match self.rng.u8(..8) {
                    0..3 => Extent::Shrink,
                    3 => Extent::Own,
                    _ => self.bound(draft, last),
                };
                let ty = self.tagged(offer.int, offer.is_bytes, |this, index| match extent {
                    Extent::Own => this.fixed_payload(index),
                    _ => this.payload(index, !matches!(extent, Extent::Shrink)),
                });
                if matches!(extent, Extent::Own) && when.is_none() {
                    when = Some(self.condition(draft));
                }
                tag = Some(offer.path);
                (ty, extent)
            }
            _ => {
                let extent = if self.chance(40) { Extent::Count(self.length(draft)) } else { self.bound(draft, last) };
                (if self.chance(35) { Ty::Bytes } else { Ty::List(Box::new(self.element())) }, extent)
            }
        };
        self.fill(draft);
        let (order, align) = (self.field_order(&ty), self.field_align(draft));
        draft.ended = matches!(extent, Extent::Rest);
        let field = Field { extent, when, tag, order, align, ..self.field(ty) };
        draft.push(&self.d, field);
    }
}
