//! The rules for values from the parent, for questions about a field's place, for offsets and for checksums.

use proc_macro2::Span;

use super::variable::drop_expressions;
use crate::errors::Errors;
use crate::model::{Field, Given, Item, Kind, Node, Outer, Preset, Record, Role};

pub fn check_given(item: &mut Item, errors: &mut Errors) {
    let mut kept: Vec<Given> = Vec::new();
    for mut value in std::mem::take(&mut item.given) {
        let (name, is_record) = (&value.name, matches!(item.kind, Kind::Record(_)));
        if kept.iter().any(|earlier| earlier.name == *name) {
            errors.at(name.span(), &format!("`{name}` is given twice; remove one"));
            continue;
        } else if is_record && item.fields.iter().any(|field| field.ident == *name) {
            errors.at(name.span(), &format!("`{name}` is a field of `{}` too; rename one of them", item.label));
        } else if item.parameters.are_in(&value.ty) {
            errors.on(
                &value.ty,
                "the type of a given value cannot be a parameter; give the widest type that it may have",
            );
            value.ty = quote::quote!(::core::primitive::u64);
        }
        kept.push(value);
    }
    item.given = kept;
}

pub fn check_outers(item: &mut Item, errors: &mut Errors) {
    let is_record = matches!(item.kind, Kind::Record(_));
    for field in item.fields.iter_mut().filter(|field| field.annotated) {
        if let Some((span, problem)) = objection(field, is_record) {
            errors.misplaced_at(span, &problem);
            drop_expressions(field);
        }
    }
}

fn objection(field: &Field, is_record: bool) -> Option<(Span, String)> {
    let (name, here) =
        (&field.label, field.expressions().into_iter().flat_map(Node::outers).find(|outer| outer.is_here()));
    if let Some(here) = here.filter(|_| !is_record || field.far().is_some()) {
        return Some((here.span(), format!("`{name}` has no place among a record's bytes to ask about; use fields")));
    }
    let arguments = field.framing().args().iter().map(|argument| &argument.value);
    let mut early = arguments.chain(field.align_to()).chain(field.computed_tag()).chain(field.framing().until());
    if let Some(span) = early.find_map(Node::remaining) {
        let problem = "`encode` knows `self.remaining()` only after the field is written, so only `len`, `count`, `when` and `require` can use it";
        return Some((span, problem.to_owned()));
    }
    let until = field.framing().until().filter(|_| field.far().is_some())?;
    let given = until.outers().into_iter().find(|outer| matches!(outer, Outer::Given(..))).map(Outer::span);
    let span = until.readings().first().map(|reading| reading.path.span).or(given)?;
    Some((
        span,
        format!(
            "`{name}` is read without its record, so its `until` can read only the element; move the list to a record with `given`"
        ),
    ))
}

/// A volatile record's fields are registers.
pub fn check_volatile(item: &mut Item, errors: &mut Errors) {
    let Kind::Record(Record { volatile, .. }) = &mut item.kind else { return };
    let Some(field) = item.fields.iter().find(|field| field.far().is_some() || field.digits().is_some()) else {
        return;
    };
    if let Some(span) = volatile.take() {
        let name = &field.label;
        errors.at(span, &format!("a register cannot have `offset` or `codec`, as `{name}` has; remove `volatile`, and copy the record with a `RecordSlice`"));
    }
}

pub fn check_checksums(item: &mut Item, errors: &mut Errors) {
    for index in 0..item.fields.len() {
        if let Some((span, problem)) = checksum_objection(item, index) {
            errors.at(span, &problem);
            item.fields[index].checksum = None;
        }
    }
}

fn checksum_objection(item: &Item, index: usize) -> Option<(Span, String)> {
    let (field, name) = (&item.fields[index], &item.fields[index].label);
    let checksum = field.checksum.as_ref()?;
    if !matches!(field.role, Role::Fixed(_))
        || field.alias().is_some()
        || field.raw().is_some()
        || field.preset().is_some_and(|preset| matches!(preset, Preset::Magic(_)))
    {
        return Some((
            checksum.span,
            format!(
                "`{name}` cannot hold a checksum; make it a plain integer that is always there; if it is optional, put it and all that it covers in a variant"
            ),
        ));
    }
    let mut ends = [checksum.first, checksum.last].into_iter().flatten().map(|end| &item.fields[end]);
    if let Some(end) = ends.find(|end| end.far().is_some() || end.alias().is_some()) {
        return Some((
            checksum.span,
            format!("`{}` takes no room, so no range can start or end there; name a field that does", end.label),
        ));
    }
    let covers = |holder: &Field, other: usize| {
        holder
            .checksum
            .as_ref()
            .is_some_and(|own| (own.first.unwrap_or(0)..=own.last.unwrap_or(usize::MAX)).contains(&other))
    };
    if let Some((_, other)) = item.indexed().take(index).find(|(at, other)| covers(field, *at) && covers(other, index))
    {
        let problem = format!(
            "`{name}` and `{}` cover each other, so neither can be worked out; leave one out of the other's `over`",
            other.label
        );
        return Some((checksum.span, problem));
    }
    let lengths = item.fields.iter().filter(|other| other.far().is_none()).flat_map(Field::locating);
    if let Some(reading) = lengths.flat_map(Node::readings).find(|reading| reading.path.index == index) {
        return Some((
            reading.path.span,
            format!("`{name}` is a checksum, which is known last, so nothing can be found by it; use another field"),
        ));
    }
    let outer = checksum.value.outers().into_iter().find(|outer| outer.is_here()).map(Outer::span);
    let unusable = checksum.value.readings().into_iter().map(|reading| reading.path).find(|path| {
        let operand = &item.fields[path.index];
        operand.checksum.is_some() || operand.far().is_some() || operand.is_tagged()
    });
    let span = outer.or(unusable.map(|path| path.span))?;
    Some((
        span,
        "a checksum can read plain fields and given values, but no checksum, union, offset or place".to_owned(),
    ))
}
