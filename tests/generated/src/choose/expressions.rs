//! Lengths, conditions and rules, and the fields that they read.

use super::Chooser;
use super::draft::Draft;
use crate::expr::{Expr, Operand, Operator, Path, Reading};
use crate::model::{At, Field, Int, Record, Ty, U8};
use crate::reference::place::{span, width};

/// Something that an expression can read.
#[derive(Clone)]
pub struct Offer {
    pub path: Path,
    pub reading: Reading,
    pub int: Int,
    /// It is an array of bytes.
    pub is_bytes: bool,
    pub is_flag: bool,
    pub may_be_tag: bool,
}

impl Chooser {
    pub(super) fn offers(&self, record: &Record) -> Vec<Offer> {
        let (d, in_word, mut all) = (&self.d, record.is_word(), Vec::new());
        for field in record.fields.iter().filter(|field| !field.reserved) {
            let (present, fixed) = (field.when.is_none(), !d.varies(field));
            let int = Int { width: width(d, field, in_word), signed: d.is_signed(&field.ty) };
            let is_flag = field.ty == Ty::Bool;
            let may_be_tag = fixed && !is_flag && !field.magic && !matches!(field.at, At::Pieces(_));
            let offer =
                Offer { path: vec![field.id], reading: Reading::Number, int, is_bytes: false, is_flag, may_be_tag };
            let plain = Offer { may_be_tag: false, ..offer.clone() };
            match (&field.ty, d.record(&field.ty)) {
                (ty, _) if d.is_number(ty) && int.width <= 64 => all.push(offer),
                (Ty::Array(element, _), _)
                    if **element == U8 && fixed && !in_word && field.bits.or(field.stride).is_none() =>
                {
                    all.push(Offer {
                        int: Int { width: span(d, field, false), signed: false },
                        is_bytes: true,
                        ..offer
                    });
                }
                (Ty::Array(element, len), _) if matches!(**element, Ty::Int(_)) && fixed && int.width <= 64 => {
                    all.push(Offer { reading: Reading::Element(len - 1), ..plain });
                }
                (Ty::List(_) | Ty::Bytes, _) if present => {
                    all.extend([Reading::Len, Reading::Walk].map(|reading| Offer { reading, ..plain.clone() }));
                }
                (_, Some(inner)) if present => all.extend(self.offers(inner).into_iter().map(|offer| Offer {
                    path: [&[field.id], &offer.path[..]].concat(),
                    may_be_tag: offer.may_be_tag && fixed,
                    ..offer
                })),
                _ => {}
            }
        }
        all
    }

    /// Something that passes the test: a field that the record has, or more often a new one.
    pub(super) fn operand(&mut self, draft: &mut Draft, test: fn(&Offer) -> bool) -> Offer {
        let mut since = if self.chance(35) { 0 } else { self.fields + 1 };
        loop {
            let mut offers = self.offers(&draft.record);
            offers.retain(|offer| test(offer) && offer.path[0] >= since);
            if !offers.is_empty() {
                return self.pick(&offers);
            }
            since = self.fields + 1;
            match self.rng.u8(..12) {
                0 | 1 => {
                    self.fill(draft);
                    let ty = Ty::Array(Box::new(U8), self.rng.usize(1..=3));
                    let field = self.field(ty);
                    draft.push(&self.d, field);
                }
                2 if draft.has_positions() => self.pieces(draft),
                3..6 => self.fixed_fields(draft, 1..=1),
                _ => {
                    let bits = self.pick(&[3, 4, 6, 8, 8, 8, 8, 12, 16]);
                    self.narrow_field(draft, bits);
                }
            }
        }
    }

    fn leaf(offer: &Offer, counted: bool) -> Expr<Operand> {
        Expr::Leaf(Operand { path: offer.path.clone(), reading: offer.reading.clone(), counted })
    }

    pub(super) fn plain_length(&mut self, draft: &mut Draft, test: fn(&Offer) -> bool) -> Expr<Operand> {
        Self::leaf(&self.operand(draft, test), self.counted)
    }

    pub(super) fn length(&mut self, draft: &mut Draft) -> Expr<Operand> {
        let (first, small) = (self.plain_length(draft, |_| true), self.rng.i128(1..=4));
        match self.rng.u8(..14) {
            0 => first.by(Operator::Sub, small),
            1 => first.by(Operator::Mul, small).by(Operator::Sub, 2),
            2 => first.by(Operator::BitAnd, 7),
            3 => first.by(Operator::Rem, small + 2),
            4 => first.by(Operator::Shr, 1).by(Operator::Add, 1),
            5 => Expr::Number(12).with(Operator::Div, first),
            6 => first
                .with(self.pick(&[Operator::Add, Operator::Sub, Operator::Mul]), self.plain_length(draft, |_| true)),
            7 => Expr::If(Box::new([self.condition(draft), first, Expr::Number(small - 1)])),
            _ => first,
        }
    }

    pub(super) fn condition(&mut self, draft: &mut Draft) -> Expr<Operand> {
        let offer = self.operand(draft, |_| true);
        let test = self.test(&offer, self.counted);
        if self.chance(15) { test.with(self.pick(&[Operator::And, Operator::Or]), self.condition(draft)) } else { test }
    }

    fn test(&mut self, offer: &Offer, counted: bool) -> Expr<Operand> {
        let (leaf, small) = (Self::leaf(offer, counted), self.rng.i128(1..=3));
        match self.rng.u8(..5) {
            _ if offer.is_flag && !counted => leaf,
            0 | 1 if offer.is_bytes => {
                let text = (0..offer.int.width / 8).map(|index| u8::from(index == 0)).collect();
                Self::leaf(&Offer { reading: Reading::Is(text), ..offer.clone() }, false)
            }
            0 => leaf.by(Operator::Eq, 1),
            1 => leaf.by(Operator::Ne, small),
            2 => leaf.by(Operator::Ge, if offer.int.signed { -small } else { 1 }),
            3 => leaf.by(Operator::Lt, small * 4),
            _ => leaf.by(Operator::BitAnd, small).by(Operator::Ne, 0),
        }
    }

    /// With this chance, gives a field a rule: most often about itself, and else about any other.
    pub(super) fn add_rule(&mut self, draft: &mut Draft, percent: u8) {
        let mut offers = self.offers(&draft.record);
        let is_free = |field: &Field| !field.alias && !field.magic && field.when.is_none() && field.rule.is_none();
        offers.retain(|offer| draft.record.fields.iter().any(|field| field.id == offer.path[0] && is_free(field)));
        if offers.is_empty() || !self.chance(percent) {
            return;
        }
        let (subject, other) = (self.pick(&offers), self.pick(&offers));
        let holder = if self.chance(75) { subject.path[0] } else { other.path[0] };
        let mut rule = self.test(&subject, true);
        if self.chance(50) {
            rule = rule.with(Operator::Or, Self::leaf(&other, true).by(Operator::Ne, 2));
        }
        draft.record.fields.iter_mut().find(|field| field.id == holder).expect("it was offered").rule = Some(rule);
    }
}
