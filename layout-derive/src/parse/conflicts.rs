//! The keys that cannot go together on one field. Each rule reports a key and drops it, until what is
//! left can be said in the model.

use super::draft::{Draft, Narrowing};
use super::keys::Key::{self, *};
use super::keys::{ENDING_KEYS, FIXED_KEYS, VARIABLE_KEYS};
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
    (&[LenPrefix], &[Len, Count, CountPrefix, Rest, Shrink], "both say where it ends"),
    (&[CountPrefix], &[Len, Count, Rest, Shrink, Tag], "both say where it ends"),
    (&[Terminator, Until], &[Count, CountPrefix, Shrink, Tag], "both say where it ends"),
    (&[Terminator], &[Until], "both say where it ends"),
    (&[Codec], &[Bits, Bit, Args, Tag, Peek], "both say how it is read"),
    (&[Codec], &[Magic, Default], "a number has many forms in a codec, so compare it with `require`"),
    (&[Args], &[Bits, Bit, Peek], "that needs a type of fixed size, which takes no values"),
    (&[Peek], ENDING_KEYS, "it takes no room"),
    (&[Peek], &[Tag, Offset], "it reads one value of fixed size, here"),
    (&[AlignTo], &[At, Align, Alias, Bit], "both place it"),
    (
        &[Offset],
        &[At, Align, AlignTo, Alias, Bit, Flatten, Stride, Default, Magic, Raw, Require, AssertOffset, AssertBit],
        "its value lies elsewhere, so put that on a field of the target",
    ),
    (&[Alias], &[Align], "an alias takes no room"),
    (&[Alias], &[Magic, Require, Tag], "`view` checks no alias, so put the check on a field that takes room"),
    (&[Raw], &[Flatten, Tag, Stride], "a `raw` field is converted as one value"),
    (&[Tag], &[Flatten, Bits, Bit, Stride, Default, Magic], "a tagged union is read through its variants"),
    (
        VARIABLE_KEYS,
        &[Bits, Bit],
        "a variable field holds whole bytes; only a `List`, an `Option` or a `peek` takes a width, as in `bits = 12`",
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
        check_exact(field, errors);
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

/// Whether the field is variable, and may have the width that it is given.
fn takes_width(field: &Draft) -> bool {
    !has_range(field)
        && (field.ty.listed.is_some() || field.attrs.has_any(&[When, Peek, Offset]) && !field.ty.borrows())
}

fn check_pairs(field: &mut Draft, errors: &mut Errors) {
    for (firsts, seconds, reason) in CONFLICTS {
        for first in *firsts {
            if !field.attrs.has(*first) {
                continue;
            }
            for second in *seconds {
                let places_tagged_word = field.is_in_word && *first == Tag && matches!(second, Bits | Bit);
                let narrows_part = *second == Bits && *firsts == VARIABLE_KEYS && takes_width(field);
                if field.attrs.has(*second) && !places_tagged_word && !narrows_part {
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
    for key in &[At, Align, AlignTo] {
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

fn check_exact(field: &mut Draft, errors: &mut Errors) {
    if field.attrs.has(Exact) && !field.attrs.has_any(&[Len, LenPrefix, Rest]) && !errors.positions_lost {
        let name = &field.label;
        let problem =
            format!("`exact` makes a value fill its length, but `{name}` has none; add `len`, `len_prefix` or `rest`");
        refuse(field, Exact, errors, &problem);
    }
}

fn is_unbounded(field: &Draft) -> bool {
    field.ty.is_unbounded() && !field.attrs.has_any(ENDING_KEYS)
}

fn check_bounded(field: &Draft, errors: &mut Errors) {
    if field.is_variable && is_unbounded(field) && !errors.positions_lost {
        let problem = format!(
            "nothing says where `{}` ends; add `len`, `count`, `rest`, a prefix or a `terminator`",
            field.label
        );
        errors.at(field.ident.span(), &problem);
    }
}

/// A field that is variable by its type alone takes no key for fields of fixed size either.
fn check_borrowed(field: &mut Draft, errors: &mut Errors) {
    if !field.is_variable || is_unbounded(field) {
        return;
    }
    for key in FIXED_KEYS {
        if field.attrs.has(*key) && !(*key == Bits && takes_width(field)) {
            refuse(field, *key, errors, &format!("`{}` cannot go with a type that borrows: {NEEDS_FIXED}", key.name()));
        }
    }
}
