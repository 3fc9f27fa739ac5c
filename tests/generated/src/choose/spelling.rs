//! Other ways to write a finished description, which leave its bytes as they are.

use super::Chooser;
use crate::expr::Reading;
use crate::model::{At, Description, Extent, Field, Form, Item, Parameter, Record, Ty};
use crate::reference::place::size;

impl Chooser {
    /// Moves the fields of some payloads into their variants.
    pub(super) fn name_variants(&mut self) {
        for id in 0..self.d.items.len() {
            let Item::Tagged(union) = &self.d.items[id] else { continue };
            let may_move = |own: &Record| {
                own.form == Form::Struct
                    && own.pad_to.or(own.align).is_none()
                    && (own.order.or(union.order) == own.order)
            };
            let all =
                Vec::from_iter(union.variants.iter().map(|one| self.d.record(&one.payload).is_some_and(may_move)));
            let Item::Tagged(union) = &mut self.d.items[id] else { continue };
            for (variant, may_move) in union.variants.iter_mut().zip(all) {
                variant.named = may_move && self.rng.u8(..4) != 0;
            }
        }
    }

    pub(super) fn add_parameters(&mut self) {
        if self.chance(50) {
            return;
        }
        for id in 0..self.d.items.len() {
            let Some(record) = self.d.record(&Ty::Item(id)).filter(|_| self.d.host(&Ty::Item(id)).is_none()) else {
                continue;
            };
            let all = Vec::from_iter((0..record.fields.len()).map(|index| parameters(&self.d, record, index)));
            let Item::Record(record) = &mut self.d.items[id] else { continue };
            for (field, allowed) in record.fields.iter_mut().zip(all) {
                field.parameter = self.rng.choice(allowed).filter(|_| self.rng.u8(..4) != 0);
            }
        }
    }
}

/// The parts of a field's type that the manual lets be parameters.
fn parameters(d: &Description, record: &Record, index: usize) -> Vec<Parameter> {
    let field = &record.fields[index];
    let leaf = if let Ty::Array(element, _) | Ty::List(element) = &field.ty { element } else { &field.ty };
    let is_placed = |one: &Field| !one.alias && (one.at != At::Next || one.align.is_some());
    let is_plain = field.bits.or(field.stride).is_none() && field.initial.is_none() && !field.flatten && !field.alias;
    let is_whole = d.is_variable(leaf) || size(d, leaf).is_multiple_of(8);
    let moves_others = record.pad_to.is_some() || record.fields[index + 1..].iter().any(is_placed);
    if record.is_word() || !is_plain || !is_whole || moves_others && !d.varies(field) {
        return Vec::new();
    }
    // An expression can read a parameter only as an integer.
    let operands = record.fields.iter().flat_map(Field::exprs).flat_map(|expr| expr.leaves());
    let mut uses = Vec::from_iter(operands.filter(|one| one.path[0] == field.id).map(|one| one.reading.clone()));
    let tags = record.fields.iter().filter_map(|one| one.tag.as_ref()).filter(|tag| tag[0] == field.id);
    uses.extend(tags.map(|_| Reading::Number));
    let is_readable = uses.is_empty() || matches!(field.ty, Ty::Int(_));
    let has_length = matches!(field.extent, Extent::Len(_) | Extent::Rest);
    let may_be_leaf = is_readable && !d.borrows(leaf) && (field.tag.is_none() || has_length);
    let may_be_len = uses.is_empty() && matches!(field.ty, Ty::Array(..));
    may_be_leaf.then_some(Parameter::Leaf).into_iter().chain(may_be_len.then_some(Parameter::Len)).collect()
}
