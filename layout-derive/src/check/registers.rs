//! The rules for register blocks and `volatile` records.

use crate::errors::Errors;
use crate::model::{Alias, Field, Item, Kind, Order, Placement, Role, Start, Transfer};

pub fn check_volatile_order(item: &mut Item, errors: &mut Errors) {
    let (Kind::Record(record), Order::Inherited) = (&mut item.kind, item.order) else { return };
    if let Some(span) = record.volatile.take() {
        errors.at(span, "`volatile` needs a byte order that is known; use `big`, `little` or `native`");
    }
}

pub fn check_registers(item: &mut Item, errors: &mut Errors) {
    let (is_block, is_on_bus) = (item.is_block(), item.is_on_bus());
    if !is_block && !item.is_volatile() {
        return;
    }
    for field in &mut item.fields {
        if field.hidden {
            continue;
        }
        if is_block {
            check_whole(field, errors);
            check_transfer(field, is_on_bus, errors);
        }
        check_read_effect(field, errors);
        check_one_dimension(field, errors);
        check_accessible(field, &mut item.kind, errors);
    }
}

fn check_whole(field: &mut Field, errors: &mut Errors) {
    let Role::Fixed(fixed) = &mut field.role else { return };
    let Some(bits) = fixed.placement.bits() else { return };
    let problem = format!("a register's `bits` is its width; for a range of bits, make `{}` a word", field.label);
    errors.misplaced_at(bits.quote.span, &problem);
    fixed.placement = match fixed.placement {
        Placement::Alias(_) => Placement::Alias(Alias::anywhere(None)),
        _ => Placement::Start(Start::Next, None),
    };
}

fn check_transfer(field: &mut Field, is_on_bus: bool, errors: &mut Errors) {
    let name = &field.label;
    let (span, problem) = match field.transfer {
        Some(Transfer::Burst(span) | Transfer::Fifo(span)) if !is_on_bus => (
            span,
            format!(
                "`{name}` is one transfer of many bytes, which only a bus can make; add `addressing = byte` or `index` to the block"
            ),
        ),
        Some(Transfer::Burst(span)) if field.ty.array.is_none() => (
            span,
            format!(
                "`burst` joins the elements of an array, but `{name}` is not written as `[T; N]`; a record or a word is one transfer without it"
            ),
        ),
        _ => return,
    };
    errors.misplaced_at(span, &problem);
    field.transfer = None;
}

fn check_read_effect(field: &mut Field, errors: &mut Errors) {
    if let (Some(span), true) = (field.read_effect, field.is_writeonly()) {
        let problem =
            format!("`{}` is write-only, so it has no read to have an effect; remove `read_effect`", field.label);
        errors.misplaced_at(span, &problem);
        field.read_effect = None;
    }
}

fn check_one_dimension(field: &Field, errors: &mut Errors) {
    if field.ty.dimensions > 1 {
        let problem = format!("`{}` is an array of arrays; put the inner one in a block of its own", field.label);
        errors.misplaced_at(field.ty.span, &problem);
    }
}

fn check_accessible(field: &Field, kind: &mut Kind, errors: &mut Errors) {
    let (record, span) = match (kind, field.raw(), field.tag()) {
        (Kind::Record(record), Some(raw), _) => (record, raw.span),
        (Kind::Record(record), _, Some(tag)) => (record, tag.span),
        _ => return,
    };
    let name = &field.label;
    errors.at(span, &format!("`{name}` is in a `volatile` record, and so is accessed as a register; make it a number, a word or an enum, or remove `volatile` and copy whole records with a `RecordSlice`"));
    record.volatile = None;
}
