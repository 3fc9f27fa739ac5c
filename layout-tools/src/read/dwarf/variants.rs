//! Describes a Rust enum with data: a union of its variants, and over that an enum of their tags.
//!
//! It is done after all other types, so that the variants have no say in which of two namesakes is `name#2`.

use std::collections::HashMap;

use super::convert::{Converter, Measured, fitted};
use super::entries::Entry;
use crate::error::Result;
use crate::model::merge::position;
use crate::model::{Definition, Field, Kind, MAX_DEPTH, Type};

/// Futures nest enums without end. One such type must not put a whole program past the limits on a model.
const DEEPEST: usize = MAX_DEPTH / 4;
const MOST_FIELDS: u64 = 1024;

/// How deep a draft nests, and how many fields it has with those inside it. `None` while that is being found.
type Weights = HashMap<usize, Option<(usize, u64)>>;

impl Converter<'_> {
    pub fn describe_variants(&mut self) -> Result<()> {
        let mut weights = Weights::new();
        for index in Vec::from_iter(self.enums.keys().copied()) {
            self.weigh(index, 0, &mut weights)?;
        }
        Ok(())
    }

    /// Describes the variants of a draft and of those inside it. `None` for one that lies too deep, or in itself.
    fn weigh(&mut self, index: usize, level: usize, weights: &mut Weights) -> Result<Option<(usize, u64)>> {
        if let Some(known) = weights.get(&index) {
            return Ok(*known);
        } else if level > 2 * MAX_DEPTH {
            return Ok(None);
        }
        weights.insert(index, None);
        let entries = self.entries;
        let mut parts = self.enums.get(&index).map(|key| &entries.all[key].children).into_iter().flatten();
        // A second variant part, which Rust never writes, stays bytes.
        if let Some(part) = parts.find(|child| child.tag == gimli::DW_TAG_variant_part) {
            self.variants(index, part, level, weights)?;
        }
        let weight = self.weigh_inside(&self.drafts[index].1.clone(), level, weights)?;
        weights.insert(index, weight);
        Ok(weight)
    }

    fn weigh_inside(&mut self, own: &Definition, level: usize, weights: &mut Weights) -> Result<Option<(usize, u64)>> {
        let (mut depth, mut fields) = (0, own.fields.len() as u64);
        for ty in own.uses() {
            let Some(inner) = ty.name() else { continue };
            let Some(weight) = self.weigh(position(inner), level + 1, weights)? else { return Ok(None) };
            (depth, fields) = (depth.max(weight.0 + 1 + ty.levels()), fields.saturating_add(weight.1));
        }
        Ok(Some((depth, fields)))
    }

    fn variants(&mut self, index: usize, part: &Entry, level: usize, weights: &mut Weights) -> Result<()> {
        let (name, bits) = (self.drafts[index].0.clone(), self.drafts[index].1.bits);
        let variants = || part.children.iter().filter(|child| child.tag == gimli::DW_TAG_variant);
        let mut union = Definition { endian: Some(self.target.endian), ..Definition::new(Kind::Union, bits) };
        let mut is_whole = true;
        for member in variants().flat_map(|variant| &variant.children) {
            let measured = self.measure(member.ty)?;
            match self.field(member, &measured, self.target.endian) {
                Some(field) if field.bit == 0 && field.span <= bits => union.fields.push(field),
                _ => is_whole = false,
            }
        }
        let weight = self.weigh_inside(&union, level, weights)?;
        if is_whole && weight.is_some_and(|(depth, fields)| depth < DEEPEST && fields <= MOST_FIELDS) {
            let ty = self.invent(format!("{name}::variants"), union).ty;
            if let Some(field) = self.drafts[index].1.fields.iter_mut().find(|field| field.name == Field::VARIANTS) {
                field.ty = ty;
            }
        }
        let Some(member) = part.children.iter().find(|child| child.tag == gimli::DW_TAG_member) else { return Ok(()) };
        let number = self.measure(member.ty)?;
        match self.tags(&name, &number, variants()).and_then(|tags| self.field(member, &tags, self.target.endian)) {
            Some(tag) if tag.bit.saturating_add(tag.span) <= bits => {
                self.drafts[index].1.fields.push(Field { name: "tag".into(), alias: true, flatten: false, ..tag });
            }
            _ => _ = self.warnings.insert(format!("`{name}`: the tag of its variants cannot be read, and is left out")),
        }
        Ok(())
    }

    /// The variant without a number takes all that are left, as `Some` does in an `Option<&T>`.
    fn tags<'v>(
        &mut self,
        name: &str,
        number: &Measured,
        variants: impl Iterator<Item = &'v Entry>,
    ) -> Option<Measured> {
        let Type::Int { bits, signed } = *self.resolve(&number.ty) else { return None };
        let mut tags = Definition { align: number.align, signed, ..Definition::new(Kind::Enum, bits) };
        for variant in variants {
            let label = variant.children.first()?.name.clone()?;
            match variant.value {
                Some(value) => tags.values.push((label, fitted(value, bits, signed))),
                None if tags.other.is_none() => tags.other = Some(label),
                None => return None,
            }
        }
        Some(self.invent(format!("{name}::tag"), tags))
    }
}
