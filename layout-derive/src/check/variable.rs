//! The rules for what is found at run time: variable fields, expressions and tags.

use proc_macro2::Span;

use crate::errors::Errors;
use crate::model::{
    Coding, Ending, Extent, Far, Field, Fixed, Item, Kind, Node, Placement, Role, Start, TagSource, Variable,
};

pub fn check_after_variable(item: &mut Item, errors: &mut Errors) {
    let Some(first) = item.first_variable() else { return };
    let (first, has_abi) = (first.label.clone(), item.abi().is_some());
    for field in &mut item.fields {
        if field.run > 0 {
            check_unplaced(field, &first, errors);
        }
        if has_abi && field.run == 1 && field.far().is_none() {
            check_flexible_array(field, &first, errors);
        }
    }
}

/// A field that follows the variable field `first` can neither be given a position nor assert one.
fn check_unplaced(field: &mut Field, first: &str, errors: &mut Errors) {
    let name = &field.label;
    let problem = |key: &str| {
        format!(
            "`{name}` has no fixed position, since it follows `{first}`; remove `{key}`, or move the field before `{first}`"
        )
    };
    match &mut field.role {
        Role::Fixed(Fixed { placement: Placement::Start(start, _), .. })
        | Role::Union(start, _)
        | Role::Variable(Variable { start, .. }) => {
            if let Start::At(at) = start {
                errors.misplaced_at(at.span, &problem("at"));
                *start = Start::Next;
            }
        }
        Role::Fixed(Fixed { placement, .. }) => {
            if let Placement::Bits(bits) = placement {
                errors.misplaced_at(bits.quote.span, &problem(bits.quote.key));
                *placement = Placement::Start(Start::Next, None);
            }
        }
        Role::Far(_) | Role::Variant(_) => {}
    }
    if let Some(offset) = field.asserted_offset.take() {
        errors.at(offset.span, &problem("assert_offset"));
    }
    if let Some(bit) = field.asserted_bit.take() {
        errors.at(bit.span, &problem("assert_bit"));
    }
}

fn check_flexible_array(field: &Field, first: &str, errors: &mut Errors) {
    if field.alias().is_none() && !errors.positions_lost {
        let name = &field.label;
        errors.misplaced_at(field.ident.span(), &format!("`{name}` follows `{first}`, but in C a flexible array is the last member; remove `abi`, and pad with `align`"));
    }
}

pub fn check_after_rest(item: &mut Item, errors: &mut Errors) {
    let mut taker: Option<&Field> = None;
    for field in &item.fields {
        match taker {
            None if field.is_variable() && matches!(field.extent(), Some(Extent::Rest(_))) => taker = Some(field),
            Some(taker)
                if taker.when().is_none()
                    && (field.is_variable() || field.is_aligned() || field.align_to().is_some()) =>
            {
                let name = &taker.label;
                return errors.at(field.ident.span(), &format!("`{name}` takes the rest, so only fields of fixed size, without `align`, can follow it; give it a `len`"));
            }
            _ => {}
        }
    }
}

pub fn check_operands(item: &mut Item, errors: &mut Errors) {
    for index in 0..item.fields.len() {
        let (field, mut is_sound) = (&item.fields[index], true);
        for node in field.locating() {
            is_sound &= check_readings(item, index, node, field.far().is_none(), errors);
        }
        if let Some(node) = field.required() {
            is_sound &= check_readings(item, index, node, false, errors);
        }
        if !is_sound {
            drop_expressions(&mut item.fields[index]);
        }
    }
}

/// An expression reads no tagged union, and one that `locates` its field only what has been found by then.
fn check_readings(item: &Item, index: usize, node: &Node, locates: bool, errors: &mut Errors) -> bool {
    let (field, mut is_sound) = (&item.fields[index], true);
    for reading in &node.readings() {
        let operand = &item.fields[reading.path.index];
        let is_known = match field.is_variable() {
            _ if operand.is_variable() => reading.path.index < index,
            true => operand.run <= field.run,
            false => operand.run < field.run,
        };
        let problem = if operand.far().is_some() {
            format!("`{}` lies elsewhere, and has no value here; use the fields that give its offset", operand.label)
        } else if operand.is_tagged() {
            format!("`{}` is a tagged union, and has no value to compute with; use its tag", operand.label)
        } else if locates && !is_known {
            format!(
                "`{}` needs `{}` to be found, but that comes after it; use an earlier field",
                field.label, operand.label
            )
        } else {
            continue;
        };
        errors.at(reading.path.span, &problem);
        is_sound = false;
    }
    is_sound
}

pub fn drop_expressions(field: &mut Field) {
    field.require = None;
    if let Some(tag) = field.tag_mut().filter(|tag| !matches!(tag.source, TagSource::Field(_))) {
        tag.source = TagSource::Refused;
    }
    if let Role::Far(Far { offset: node, .. })
    | Role::Fixed(Fixed { placement: Placement::Start(Start::AlignedTo(node), _), .. })
    | Role::Union(Start::AlignedTo(node), _)
    | Role::Variable(Variable { start: Start::AlignedTo(node), .. }) = &mut field.role
    {
        *node = Node::STAND_IN;
    }
    let Some(variable) = field.variable_mut() else { return };
    if let Some(Ending::Until(node)) = &mut variable.framing.ending {
        *node = Node::STAND_IN;
    }
    if let Coding::Args(args) = &mut variable.framing.coding {
        args.iter_mut().filter(|one| !one.value.is_constant()).for_each(|one| one.value = Node::STAND_IN);
    }
    if let Some(node) = &mut variable.when {
        *node = Node::STAND_IN;
    }
    if let Extent::Len(node, _) | Extent::Count(node) = &mut variable.extent {
        *node = Node::STAND_IN;
    }
}

pub fn check_tags(item: &mut Item, errors: &mut Errors) {
    for index in 0..item.fields.len() {
        let field = &item.fields[index];
        let Some(path) = field.tag_field() else { continue };
        let (holder, name) = (&item.fields[path.index], &field.label);
        let problem = if path.index == index {
            format!("the tag of `{name}` must be another field; move it out of `{}`", holder.label)
        } else if field.is_variable() && holder.run > field.run {
            format!("`{name}` is of variable size, so its tag must come before it; move `{}` up", holder.label)
        } else {
            continue;
        };
        errors.at(path.span, &problem);
        if let Some(tag) = item.fields[index].tag_mut() {
            tag.source = TagSource::Refused;
        }
    }
}

pub fn check_fixed_only(item: &mut Item, errors: &mut Errors) {
    let (true, Kind::Record(record)) = (item.is_variable(), &mut item.kind) else { return };
    let name = &item.label;
    let mut refuse = |span: Span, key: &str, remedy: &str| {
        errors.at(span, &format!("`{key}` needs a record of fixed size, but `{name}` is variable; {remedy}"));
    };
    if let Some(size) = record.padding.pad_to.take() {
        refuse(size.span, "pad_to", "remove it");
    }
    if let Some((span, _)) = record.sources.take() {
        refuse(span, "from", "remove it");
    }
    if let Some(span) = record.zerocopy.take() {
        refuse(span, "zerocopy", "remove it");
    }
    if let Some(span) = record.volatile.take() {
        let remedy = "describe its fixed header alone, and reach the elements with a `RecordSlice` or `RegisterSlice`";
        refuse(span, "volatile", remedy);
    }
}
