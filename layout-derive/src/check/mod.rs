//! The rules between fields, and between an item and its fields, that need no sizes. Each reports what
//! breaks it and then repairs the item, so that generation cannot fail and no error follows from another.

mod framing;
mod parameters;
mod registers;
mod runs;
mod values;
mod variable;
mod words;

use std::ops::Deref;

use crate::errors::Errors;
use crate::model::Item;

/// An item that code can be generated for.
pub struct Valid(Item);

impl Deref for Valid {
    type Target = Item;

    fn deref(&self) -> &Item {
        &self.0
    }
}

/// The rules, in the order of their errors. Those after `runs` rely on what it has worked out.
const RULES: &[fn(&mut Item, &mut Errors)] = &[
    values::check_alignment,
    values::check_one_other,
    values::check_not_empty,
    values::check_has_width,
    values::check_width_alone,
    values::check_exhaustive,
    values::check_other_payload,
    framing::check_volatile,
    framing::check_given,
    framing::check_checksums,
    framing::check_outers,
    registers::check_volatile_order,
    registers::check_registers,
    runs::assign,
    runs::resolve_aliases,
    variable::check_after_variable,
    variable::check_after_rest,
    variable::check_operands,
    variable::check_tags,
    variable::check_fixed_only,
    words::check_tagged,
    parameters::check,
];

pub fn item(mut item: Item, errors: &mut Errors) -> Valid {
    for rule in RULES {
        rule(&mut item, errors);
    }
    item.broken = errors.positions_lost;
    Valid(item)
}
