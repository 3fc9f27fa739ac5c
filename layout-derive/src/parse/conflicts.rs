//! The keys that cannot go together on one field. Each rule reports a key and drops it, until what is
//! left can be said in the model.

use super::draft::{Draft, Narrowing};
use super::keys::Key::{self, *};
use super::keys::{FIXED_KEYS, VARIABLE_KEYS};
use crate::errors::Errors;
use crate::model::{self, Ranges};

const NEEDS_FIXED: &str = "that needs a field of fixed size and place";

/// Keys that exclude others, and why. The later one is dropped.
const CONFLICTS: &[(&[Key], &[Key], &str)] = &[
    (&[Bits], &[Bit], "both give its bits"),
    (&[At], &[Align], "both place it"),
    (
        &[Bit],
        &[At, Align],
        "a bit counts from the start of the record; to number the bits of one byte as a datasheet does, make it a word",
    ),
    (&[Access], &[Readonly], "both say what may be done with it"),
    (&[Fifo], &[Burst, Bits, Stride, Default], "any number of plain bytes pass through a FIFO"),
    (&[Burst], &[Stride], "one transfer has no gaps; make each element a record with the padding"),
    (&[Magic], &[Default], "`magic` is its default too"),
    (&[Len], &[Count, Rest, Shrink], "both say where it ends"),
    (&[Count], &[Rest, Shrink, Tag], "both say where it ends"),
    (&[Rest], &[Shrink], "both say where it ends"),
    (&[Alias], &[Align], "an alias takes no room"),
    (&[Alias], &[Magic, Require, Tag], "`view` checks no alias, so put the check on a field that takes room"),
    (&[Raw], &[Flatten, Tag, Stride], "a `raw` field is converted as one value"),
    (&[Tag], &[Flatten, Bits, Bit, Stride, Default, Magic], "a tagged union is read through its variants"),
    (
        VARIABLE_KEYS,
        &[Bits, Bit],
        "a variable field holds whole bytes, so for narrower elements list a record that groups them",
    ),
    (VARIABLE_KEYS, &[Alias, Flatten, Stride, Default, Magic, Raw], NEEDS_FIXED),
];

pub fn settle(field: &mut Draft, errors: &mut Errors) {
    if !field.attrs.is_empty() {
        check_pairs(field, errors);
        check_range_alone(field, errors);
        check_alias_place(field, errors);
        check_flatten(field, errors);
        check_shrink(field, errors);
    }
    check_bounded(field, errors);
    check_borrowed(field, errors);
}

/// Reports and drops a key that the field has.
fn refuse(field: &mut Draft, key: Key, errors: &mut Errors, problem: &str) {
    let Some(span) = field.attrs.span(key) else { return };
    errors.at(span, problem);
    errors.positions_lost |= key.definition().moves;
    field.attrs.remove(key);
    if !field.attrs.has_any(&[Bits, Bit]) {
        field.narrowing = None;
    }
}

fn has_range(field: &Draft) -> bool {
    matches!(field.narrowing, Some(Narrowing::Bits(_)))
}

fn check_pairs(field: &mut Draft, errors: &mut Errors) {
    for (firsts, seconds, reason) in CONFLICTS {
        for first in *firsts {
            if !field.attrs.has(*first) {
                continue;
            }
            for second in *seconds {
                let places_tagged_word = field.is_in_word && *first == Tag && matches!(second, Bits | Bit);
                if field.attrs.has(*second) && !places_tagged_word {
                    refuse(
                        field,
                        *second,
                        errors,
                        &format!("`{}` cannot go with `{}`: {reason}", second.name(), first.name()),
                    );
                }
            }
        }
    }
}

fn check_range_alone(field: &mut Draft, errors: &mut Errors) {
    for key in &[At, Align] {
        if has_range(field) && field.attrs.has(*key) {
            let name = key.name();
            refuse(
                field,
                *key,
                errors,
                &format!(
                    "`{name}` cannot go with a range of bits, which counts from the start of the record; use `bits = WIDTH`, or remove `{name}`"
                ),
            );
        }
    }
}

fn check_alias_place(field: &Draft, errors: &mut Errors) {
    let Some(span) = field.attrs.span(Alias) else { return };
    let is_placed = has_range(field) || field.attrs.has(At);
    if !is_placed && field.attrs.value(Alias).is_none() {
        errors.misplaced_at(span, "`alias` needs a place: write `alias = field`, or add `at = N` or a range of bits");
    } else if is_placed && field.under.is_some() {
        errors.misplaced_at(
            span,
            "`alias = field` places it already; write `alias` alone beside `at` or a range of bits",
        );
    }
}

fn check_flatten(field: &mut Draft, errors: &mut Errors) {
    let name = &field.label;
    let problem = match &field.narrowing {
        _ if !field.attrs.has(Flatten) => return,
        _ if field.path.is_none() || field.ty.is_primitive() => {
            format!(
                "`{name}` has no fields to lift; `flatten` needs a record, union or word of fixed size, written as its name"
            )
        }
        Some(Narrowing::Bits(model::Bits { ranges: Ranges::Pieces(_), .. })) => {
            errors.positions_lost = true;
            format!("`{name}` is in pieces, and cannot be flattened; declare its fields here")
        }
        _ => return,
    };
    refuse(field, Flatten, errors, &problem);
}

fn check_shrink(field: &mut Draft, errors: &mut Errors) {
    if field.attrs.has(Shrink) && !field.attrs.has(Tag) {
        let name = &field.label;
        let problem = format!(
            "`shrink` makes a tagged union as large as its variant, but `{name}` has no `tag`; add `tag = field`"
        );
        refuse(field, Shrink, errors, &problem);
    }
}

fn is_unbounded(field: &Draft) -> bool {
    field.ty.is_unbounded() && !field.attrs.has_any(&[Len, Count, Rest, Shrink])
}

fn check_bounded(field: &Draft, errors: &mut Errors) {
    if field.is_variable && is_unbounded(field) && !errors.positions_lost {
        let problem = format!("nothing says where `{}` ends; add `len = ...`, `count = ...` or `rest`", field.label);
        errors.at(field.ident.span(), &problem);
    }
}

/// A field that is variable by its type alone takes no key for fields of fixed size either.
fn check_borrowed(field: &mut Draft, errors: &mut Errors) {
    if !field.is_variable || is_unbounded(field) {
        return;
    }
    for key in FIXED_KEYS {
        if field.attrs.has(*key) {
            refuse(field, *key, errors, &format!("`{}` cannot go with a type that borrows: {NEEDS_FIXED}", key.name()));
        }
    }
}
