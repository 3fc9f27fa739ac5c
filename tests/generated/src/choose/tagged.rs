//! Tagged unions, and their tags.

use super::Chooser;
use super::draft::Draft;
use super::expressions::Offer;
use crate::model::{At, Field, Int, Item, Setter, Tagged, Ty, U8, Variant, range_of};
use crate::reference::place::size;

impl Chooser {
    pub(super) fn tag(&mut self, draft: &mut Draft) -> Offer {
        self.operand(draft, |offer| offer.may_be_tag)
    }

    /// A union whose tags fit an integer, or with `is_bytes` are byte strings as wide as it.
    pub(super) fn tagged(&mut self, int: Int, is_bytes: bool, mut payload: impl FnMut(&mut Self, usize) -> Ty) -> Ty {
        self.item(|this, _| {
            let range = range_of(int);
            let (mut next, last) = ((*range.start()).max(this.pick(&[-2, 0, 1])), *range.end());
            let mut variants = Vec::new();
            for index in 0..this.rng.usize(2..=3) {
                let mut tags = Vec::new();
                for _ in 0..this.pick(&[1, 1, 1, 2]) {
                    let end = if is_bytes { next } else { last.min(next + this.pick(&[0, 0, 0, 2])) };
                    tags.extend((next <= last).then_some(next..=end));
                    next = end + this.pick(&[1, 1, 2, if is_bytes { 0x101 } else { 40 }]);
                }
                this.rng.shuffle(&mut tags);
                let is_other = tags.is_empty() || index == 2 && this.chance(60);
                let tags = if is_other { Vec::new() } else { tags };
                variants.push(Variant { tags, payload: payload(this, index), named: false });
                if is_other {
                    break;
                }
            }
            let mut union = Tagged {
                order: this.item_order(),
                pad_to: None,
                byte_tags: is_bytes.then_some(int.width / 8),
                in_word: false,
                variants,
            };
            if union.variants.iter().all(|variant| !this.d.is_variable(&variant.payload)) && this.chance(15) {
                union.pad_to = union.variants.iter().map(|variant| size(&this.d, &variant.payload) / 8 + 1).max();
            }
            Item::Tagged(union)
        })
    }

    /// A tag and its union of words, in a word. The union is left out if it would overflow that.
    pub(super) fn tagged_word(&mut self, draft: &mut Draft) {
        let bits = self.pick(&[2, 3, 4]);
        let (tag, items) = (self.narrow_field(draft, bits), self.d.items.len());
        let Ty::Int(int) = draft.record.fields[draft.record.fields.len() - 1].ty else { unreachable!("an integer") };
        let payload = |this: &mut Self, index| if index > 0 && this.chance(35) { Ty::Unit } else { this.word(false) };
        let ty = self.tagged(Int { width: bits, ..int }, false, payload);
        if let Item::Tagged(union) = &mut self.d.items[items] {
            (union.in_word, union.order, union.pad_to) = (true, None, None);
        }
        if draft.end(&self.d) + size(&self.d, &ty) > 120 {
            return self.d.items.truncate(items);
        }
        let field = Field { tag: Some(vec![tag]), setter: Setter::Try, ..self.field(ty) };
        draft.push(&self.d, field);
    }

    /// The first variant has a payload, so that the union has a size.
    pub(super) fn fixed_payload(&mut self, index: usize) -> Ty {
        if index > 0 && self.chance(35) { Ty::Unit } else { self.whole_type() }
    }

    /// A union of fixed size, with its tag before it, after it or inside it.
    pub(super) fn fixed_tagged(&mut self, draft: &mut Draft) {
        let inside = self.overlaps && self.chance(50);
        if !inside && self.chance(70) {
            let tag = self.tag(draft);
            self.fill(draft);
            let ty = self.tagged(tag.int, tag.is_bytes, Self::fixed_payload);
            let field = Field { tag: Some(tag.path), align: self.field_align(draft), ..self.field(ty) };
            draft.push(&self.d, field);
            return;
        }
        self.fill(draft);
        let (start, bits) = (draft.end(&self.d), self.pick(&[1, 3, 8, 8]));
        let mut tag = Field { bits: (bits < 8).then_some(bits), ..self.field(U8) };
        let ty = self.tagged(Int { width: bits, signed: false }, false, Self::fixed_payload);
        let (room, union) = (size(&self.d, &ty), Field { tag: Some(vec![tag.id]), ..self.field(ty) });
        if inside {
            tag.alias = true;
            tag.at = match tag.bits {
                Some(bits) if draft.has_positions() => At::Bit(start + self.rng.usize(..=room - bits)),
                _ => At::Over(union.id, self.pick(&[0, room / 8 - 1])),
            };
        }
        for field in if inside && self.chance(50) { [tag, union] } else { [union, tag] } {
            draft.push(&self.d, field);
        }
    }
}
