//! The rules for enums of values and newtypes.

use proc_macro2::TokenStream;

use crate::errors::Errors;
use crate::model::{INTEGERS, Item, Kind, Values};
use crate::tokens;

pub fn check_alignment(item: &mut Item, errors: &mut Errors) {
    if let (Kind::Newtype { .. } | Kind::Enum(_), Some(align)) = (&item.kind, &item.repr.align) {
        let name = &item.label;
        errors.on(align, &format!("`{name}` is laid out as its contents, so it would lose this alignment; put it on a struct with a named field"));
    }
}

pub fn check_one_other(item: &mut Item, errors: &mut Errors) {
    let Kind::Enum(values) = &item.kind else { return };
    let mut has_other = false;
    for value in &values.variants {
        if has_other && value.other.is_some() {
            errors.at(value.ident.span(), &format!("`{}` has an `other` variant already; keep one", item.label));
        }
        has_other |= value.other.is_some();
    }
}

pub fn check_not_empty(item: &mut Item, errors: &mut Errors) {
    if matches!(&item.kind, Kind::Enum(values) if values.variants.is_empty()) {
        errors.at(item.name.span(), &format!("`{}` names no values; add a variant", item.label));
    }
}

pub fn check_has_width(item: &mut Item, errors: &mut Errors) {
    let Kind::Enum(Values { width: None, .. }) = &item.kind else { return };
    if item.repr.int.is_none() && !item.repr.c && !errors.positions_lost {
        let problem = format!("`{}` needs a width; add `#[overlay(bits = 2)]` or `#[repr(u8)]`", item.label);
        errors.misplaced_at(item.name.span(), &problem);
    }
}

pub fn check_width_alone(item: &mut Item, errors: &mut Errors) {
    let Kind::Enum(values) = &mut item.kind else { return };
    let Some(width) = &values.width else { return };
    if tokens::is_range_or_list(&width.value) {
        errors.on(&width.value, "an enum's `bits` is its width; its position goes on the field that holds it");
        values.width = None;
    }
}

pub fn check_exhaustive(item: &mut Item, errors: &mut Errors) {
    let (Kind::Enum(values), name) = (&mut item.kind, &item.label) else { return };
    if let (Some(span), Some(_)) = (values.exhaustive, other_payload(values)) {
        let problem =
            format!("`{name}` has an `other` variant, so every number has a variant already; remove `exhaustive`");
        errors.at(span, &problem);
        values.exhaustive = None;
    }
}

pub fn check_other_payload(item: &mut Item, errors: &mut Errors) {
    let (Kind::Enum(values), Some(repr), name) = (&item.kind, &item.repr.int, &item.label) else { return };
    let Some(int) = other_payload(values).and_then(tokens::single_ident) else { return };
    if int != *repr && tokens::is_among(&int, &INTEGERS) {
        let problem = format!("the `other` variant holds `{int}`, but `{name}` is `repr({repr})`; make them the same");
        errors.at(int.span(), &problem);
    }
}

fn other_payload(values: &Values) -> Option<&TokenStream> {
    values.variants.iter().find_map(|value| value.other.as_ref())
}
