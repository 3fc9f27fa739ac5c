//! The rules that need only names and syntax. Each reports what breaks it and then repairs the
//! item, so that generation cannot fail and no error follows from another.

use std::ops::Deref;

use crate::errors::Errors;
use crate::model::{Alias, Bits, Extent, Field, Item, Kind, Order};
use crate::parse::tokens;
use crate::parse::types::INTEGERS;

/// An item that code can be generated for.
pub struct Valid(Item);

impl Deref for Valid {
    type Target = Item;

    fn deref(&self) -> &Item {
        &self.0
    }
}

pub fn item(mut item: Item, errors: &mut Errors) -> Valid {
    if matches!(item.kind, Kind::Registers | Kind::Tagged) || item.attrs.has("volatile") {
        // Their fields' types are named in declarations, where nothing can stand in for them.
        item.fields.iter_mut().for_each(|field| field.ty.remedy = None);
    }
    check_packing(&mut item, errors);
    check_features(&mut item, errors);
    check_transparent(&item, errors);
    match item.kind {
        Kind::Enum => check_values(&mut item, errors),
        Kind::Tagged => check_variants(&item, errors),
        _ => {
            for field in &mut item.fields {
                check_conflicts(field, errors);
                check_flatten(field, errors);
                check_extent(field, errors);
            }
            check_registers(&mut item, errors);
            assign_runs(&mut item);
            resolve_aliases(&mut item, errors);
            check_after_variable(&mut item, errors);
            check_operands(&mut item, errors);
            check_tags(&mut item, errors);
            check_fixed_only(&mut item, errors);
        }
    }
    item.broken = errors.positions_lost;
    Valid(item)
}

fn check_packing(item: &mut Item, errors: &mut Errors) {
    for key in ["pack", "packed"] {
        if let (Some(span), false) = (item.attrs.span(key), item.has_abi()) {
            errors.at(
                span,
                format!("without `abi` there is no padding for `{key}` to remove; remove it, or add `abi = c`"),
            );
            item.attrs.remove(key);
        }
    }
}

fn check_transparent(item: &Item, errors: &mut Errors) {
    if let (Kind::Newtype | Kind::Enum, Some(align)) = (item.kind, &item.repr.align) {
        let name = item.label();
        errors.on(align, format!("`{name}` is laid out as its contents, so it would lose this alignment; put it on a struct with a named field"));
    }
}

fn check_features(item: &mut Item, errors: &mut Errors) {
    if let (Some(span), false) = (item.attrs.span("zerocopy"), cfg!(feature = "zerocopy")) {
        errors.at(span, "this needs zerocopy's derives; turn on the feature `zerocopy` of `layout-core`");
        item.attrs.remove("zerocopy");
    }
}

const VARIABLE_KEYS: &[&str] = &["len", "count", "rest", "when", "shrink", "variable"];

/// Keys that cannot go together, and why. The later one is dropped.
const CONFLICTS: &[(&[&str], &[&str], &str)] = &[
    (&["bits"], &["bit"], "both give its bits"),
    (&["at"], &["align"], "both place it"),
    (
        &["bit"],
        &["at", "align"],
        "a bit counts from the start of the record; to number the bits of one byte as a datasheet does, make it a word",
    ),
    (&["access"], &["readonly"], "both say what may be done with it"),
    (&["magic"], &["default"], "`magic` is its default too"),
    (&["len"], &["count", "rest", "shrink"], "both say where it ends"),
    (&["count"], &["rest", "shrink", "tag"], "both say where it ends"),
    (&["rest"], &["shrink"], "both say where it ends"),
    (&["alias"], &["align"], "an alias takes no room"),
    (&["alias"], &["magic", "require", "tag"], "`view` checks no alias, so put the check on a field that takes room"),
    (&["raw"], &["flatten", "tag", "stride"], "a `raw` field is converted as one value"),
    (
        &["tag"],
        &["flatten", "bits", "bit", "stride", "default", "magic"],
        "a tagged union is read through its variants",
    ),
    (
        VARIABLE_KEYS,
        &["bits", "bit"],
        "a variable field holds whole bytes, so for narrower elements list a record that groups them",
    ),
    (
        VARIABLE_KEYS,
        &["alias", "flatten", "stride", "default", "magic", "raw"],
        "that needs a field of fixed size and place",
    ),
];

fn check_conflicts(field: &mut Field, errors: &mut Errors) {
    if field.attrs.is_empty() {
        return;
    }
    for (firsts, seconds, reason) in CONFLICTS {
        for first in firsts.iter().filter(|first| field.attrs.has(first)).collect::<Vec<_>>() {
            for second in *seconds {
                refuse(field, second, errors, || format!("`{second}` cannot go with `{first}`: {reason}"));
            }
        }
    }
    let has_position = matches!(field.bits, Some(Bits::Range(_) | Bits::Pieces(_)));
    if has_position {
        for key in ["at", "align"] {
            refuse(field, key, errors, || {
                format!(
                    "`{key}` cannot go with a range of bits, which counts from the start of the record; use `bits = WIDTH`, or remove `{key}`"
                )
            });
        }
    }
    let is_placed = has_position || field.attrs.has("at");
    let problem = match (&field.alias, field.attrs.value("alias")) {
        (Some(Alias::Placed), None) if !is_placed => {
            "`alias` needs a place: write `alias = field`, or add `at = N` or a range of bits"
        }
        (Some(Alias::Of(..)), _) if is_placed => {
            "`alias = field` places it already; write `alias` alone beside `at` or a range of bits"
        }
        _ => return,
    };
    errors.at(field.attrs.span("alias").unwrap_or(field.ident.span()), problem);
    errors.positions_lost = true;
}

/// Reports and drops a key, if the field has it.
fn refuse(field: &mut Field, key: &str, errors: &mut Errors, message: impl FnOnce() -> String) {
    let Some(span) = field.attrs.span(key) else { return };
    errors.at(span, message());
    errors.positions_lost |= !["flatten", "default", "magic", "require", "assert_offset", "assert_bit"].contains(&key);
    field.attrs.remove(key);
    match key {
        "bits" | "bit" if !field.attrs.has("bits") => field.bits = None,
        "alias" => field.alias = None,
        "require" => field.require = None,
        "tag" => field.tag = None,
        "raw" => field.ty.raw = None,
        _ => {}
    }
}

fn check_flatten(field: &mut Field, errors: &mut Errors) {
    let name = field.label();
    if field.ty.path.is_none() || field.ty.primitive {
        refuse(field, "flatten", errors, || {
            format!(
                "`{name}` has no fields to lift; `flatten` needs a record, union or word of fixed size, written as its name"
            )
        });
    } else if matches!(field.bits, Some(Bits::Pieces(_))) && field.attrs.has("flatten") {
        refuse(field, "flatten", errors, || {
            format!("`{name}` is in pieces, and cannot be flattened; declare its fields here")
        });
        errors.positions_lost = true;
    }
}

fn check_extent(field: &mut Field, errors: &mut Errors) {
    let name = field.label();
    if !field.attrs.has("tag") {
        refuse(field, "shrink", errors, || {
            format!(
                "`shrink` makes a tagged union as large as its variant, but `{name}` has no `tag`; add `tag = field`"
            )
        });
    }
    if !matches!(field.extent, Extent::Own) || field.attrs.has("shrink") || errors.positions_lost {
        return;
    }
    if field.ty.unbounded {
        errors.at(
            field.ident.span(),
            format!("nothing says where `{name}` ends; add `len = ...`, `count = ...` or `rest`"),
        );
    }
}

fn check_registers(item: &mut Item, errors: &mut Errors) {
    if let (Some(span), true) = (item.attrs.span("volatile"), item.order == Order::Inherited) {
        errors.at(span, "`volatile` needs a byte order that is known; use `big`, `little` or `native`");
        item.attrs.remove("volatile");
    }
    if item.kind != Kind::Registers && !item.attrs.has("volatile") {
        return;
    }
    for field in item.fields.iter_mut().filter(|field| !field.is_hidden()) {
        let name = field.label();
        if item.kind == Kind::Registers && matches!(field.bits, Some(Bits::Range(_) | Bits::Pieces(_))) {
            refuse(field, "bits", errors, || {
                format!("a register's `bits` is its width; for a range of bits, make `{name}` a word")
            });
        }
        if field.access() == "wo" {
            refuse(field, "read_effect", errors, || {
                format!("`{name}` is write-only, so it has no read to have an effect; remove `read_effect`")
            });
        }
        if field.ty.dimensions > 1 {
            errors
                .at(field.ty.span, format!("`{name}` is an array of arrays; put the inner one in a block of its own"));
            errors.positions_lost = true;
        }
        if let Some(span) = field.attrs.span("raw").or(field.attrs.span("tag")) {
            errors.at(span, format!("`{name}` is in a `volatile` record, and so is accessed as a register; make it a number, a word or an enum, or remove `volatile` and copy whole records with a `RecordSlice`"));
            item.attrs.remove("volatile");
        }
    }
}

/// A run ends with a variable field. Past the first, `align` starts one too, since it skips at run time.
fn assign_runs(item: &mut Item) {
    let (mut run, mut is_fresh) = (0, true);
    for field in item.fields.iter_mut().filter(|field| field.alias.is_none()) {
        if run > 0 && !is_fresh && field.attrs.has("align") {
            run += 1;
        }
        (field.run, is_fresh) = (run, field.is_variable());
        run += usize::from(is_fresh);
    }
}

/// Follows chains of aliases, so that each names a field that has a position of its own.
fn resolve_aliases(item: &mut Item, errors: &mut Errors) {
    for index in 0..item.fields.len() {
        let Some(Alias::Of(mut path, mut offsets)) = item.fields[index].alias.clone() else { continue };
        let (name, span, mut steps) = (item.fields[index].label(), path.span, 0);
        let problem = loop {
            match &item.fields[path.index].alias {
                _ if item.is_word() && !offsets.is_empty() => {
                    break Some("a word has no bytes to add; write `alias` alone beside a range of bits".to_owned());
                }
                _ if path.index == index || steps > item.fields.len() => {
                    break Some(format!("`{name}` is an alias of itself in the end; name a field that takes room"));
                }
                Some(Alias::Of(..)) if !path.inner.is_empty() => {
                    break Some(format!(
                        "`{name}` names a field inside another alias; name that alias, and add the offset"
                    ));
                }
                Some(Alias::Of(next, more)) => {
                    offsets.extend(more.iter().cloned());
                    (path, steps) = (next.clone(), steps + 1);
                }
                _ if item.fields[path.index].is_variable() => {
                    break Some(format!(
                        "`{name}` lies over a field of variable size, which may be too short; make that a record"
                    ));
                }
                _ => break None,
            }
        };
        if let Some(problem) = problem {
            errors.at(span, problem);
            errors.positions_lost = true;
            item.fields[index].alias = Some(Alias::Placed);
        } else {
            item.fields[index].run = item.fields[path.index].run;
            item.fields[index].alias = Some(Alias::Of(path, offsets));
        }
    }
}

fn check_after_variable(item: &mut Item, errors: &mut Errors) {
    let Some(first) = item.fields.iter().find(|field| field.is_variable()).map(Field::label) else { return };
    let has_abi = item.has_abi();
    for field in item.fields.iter_mut().filter(|field| field.run > 0) {
        let name = field.label();
        let has_position = matches!(field.bits, Some(Bits::Range(_) | Bits::Pieces(_)));
        let keys: &[&str] = if has_position {
            &["bits", "bit", "assert_offset", "assert_bit"]
        } else {
            &["at", "assert_offset", "assert_bit"]
        };
        for key in keys {
            refuse(field, key, errors, || {
                format!(
                    "`{name}` has no fixed position, since it follows `{first}`; remove `{key}`, or move the field before `{first}`"
                )
            });
        }
        if has_abi && field.run == 1 && field.alias.is_none() && !errors.positions_lost {
            errors.at(field.ident.span(), format!("`{name}` follows `{first}`, but in C a flexible array is the last member; remove `abi`, and pad with `align`"));
            errors.positions_lost = true;
        }
    }
    let Some(rest) = item.fields.iter().position(|field| matches!(field.extent, Extent::Rest)) else { return };
    let taker = &item.fields[rest];
    if let Some(later) = item.fields[rest + 1..]
        .iter()
        .find(|later| later.is_variable() || later.attrs.has("align"))
        .filter(|_| taker.when.is_none())
    {
        errors.at(
            later.ident.span(),
            format!(
                "`{}` takes the rest, so only fields of fixed size, without `align`, can follow it; give it a `len`",
                taker.label()
            ),
        );
    }
}

/// A length or condition can read only what has been found by the time it is needed.
fn check_operands(item: &mut Item, errors: &mut Errors) {
    let mut faulty = Vec::new();
    for (index, field) in item.fields.iter().enumerate() {
        let early =
            field.length().into_iter().chain(&field.when).flat_map(|node| node.fields()).map(|path| (path, true));
        for (path, is_early) in
            early.chain(field.require.iter().flat_map(|node| node.fields()).map(|path| (path, false)))
        {
            let (operand, name) = (&item.fields[path.index], field.label());
            let is_known = if operand.is_variable() { path.index < index } else { operand.run <= field.run };
            if operand.attrs.has("tag") {
                errors.at(
                    path.span,
                    format!("`{}` is a tagged union, and has no value to compute with; use its tag", operand.label()),
                );
            } else if is_early && !is_known {
                errors.at(
                    path.span,
                    format!(
                        "`{name}` needs `{}` to be found, but that comes after it; use an earlier field",
                        operand.label()
                    ),
                );
            } else {
                continue;
            }
            faulty.push(index);
        }
    }
    for index in faulty {
        let (field, stand_in) = (&mut item.fields[index], || crate::parse::expr::Node::Integer(1));
        (field.require, field.when) = (None, field.when.as_ref().map(|_| stand_in()));
        if let Extent::Len(node) | Extent::Count(node) = &mut field.extent {
            *node = stand_in();
        }
    }
}

fn check_tags(item: &mut Item, errors: &mut Errors) {
    for index in 0..item.fields.len() {
        let field = &item.fields[index];
        let Some(path) = &field.tag else { continue };
        let (holder, name) = (&item.fields[path.index], field.label());
        let problem = if holder.is_variable() || path.index == index {
            format!("the tag of `{name}` must be another field, of fixed size; move it out of `{}`", holder.label())
        } else if field.is_variable() && holder.run > field.run {
            format!("`{name}` is of variable size, so its tag must come before it; move `{}` up", holder.label())
        } else {
            continue;
        };
        errors.at(path.span, problem);
        item.fields[index].tag = None;
    }
}

fn check_fixed_only(item: &mut Item, errors: &mut Errors) {
    for key in ["pad_to", "from", "zerocopy", "volatile"] {
        if let (Some(span), true) = (item.attrs.span(key), item.is_variable()) {
            let remedy = match key {
                "volatile" => {
                    "describe its fixed header alone, and reach the elements with a `RecordSlice` or `RegisterSlice`"
                }
                _ => "remove it",
            };
            errors.at(
                span,
                format!("`{key}` needs a record of fixed size, but `{}` is variable; {remedy}", item.label()),
            );
            item.attrs.remove(key);
        }
    }
    let is_type = |value: &proc_macro2::TokenStream| syn::parse2::<syn::Type>(value.clone()).is_ok();
    if let Some(value) = item
        .attrs
        .value("from")
        .filter(|value| !tokens::list(value).map_or(is_type(value), |all| all.iter().all(is_type)))
    {
        errors.on(value, "`from` takes a record's name, or several in brackets");
        item.attrs.remove("from");
    }
}

fn check_values(item: &mut Item, errors: &mut Errors) {
    let name = item.label();
    let mut others = item.values.iter().filter(|value| value.other.is_some());
    let other = others.next();
    for extra in others {
        errors.at(extra.ident.span(), format!("`{name}` has an `other` variant already; keep one"));
    }
    if item.values.is_empty() {
        errors.at(item.name.span(), format!("`{name}` names no values; add a variant"));
    }
    if !item.attrs.has("bits") && item.repr.int.is_none() && !item.repr.c && !errors.positions_lost {
        errors.at(item.name.span(), format!("`{name}` needs a width; add `#[overlay(bits = 2)]` or `#[repr(u8)]`"));
        errors.positions_lost = true;
    }
    if let Some(value) =
        item.attrs.value("bits").filter(|value| tokens::range(value).is_some() || tokens::list(value).is_some())
    {
        errors.on(value, "an enum's `bits` is its width; its position goes on the field that holds it");
        item.attrs.remove("bits");
    }
    let Some(payload) = other.and_then(|other| other.other.as_ref()) else { return };
    if let Some(span) = item.attrs.span("exhaustive") {
        errors.at(
            span,
            format!("`{name}` has an `other` variant, so every number has a variant already; remove `exhaustive`"),
        );
        item.attrs.remove("exhaustive");
    }
    if let (Some(int), Some(repr)) = (tokens::single_ident(payload), &item.repr.int) {
        if int != *repr && INTEGERS.iter().any(|known| int == known) {
            errors.at(
                int.span(),
                format!("the `other` variant holds `{int}`, but `{name}` is `repr({repr})`; make them the same"),
            );
        }
    }
}

fn check_variants(item: &Item, errors: &mut Errors) {
    let mut has_other = false;
    for variant in &item.fields {
        let (name, is_other) = (variant.label(), variant.attrs.has("other"));
        let problem = match (variant.attrs.has("tag"), is_other) {
            (true, true) => Some(format!("`{name}` takes every other tag, so it lists none; remove `tag` or `other`")),
            (false, false) if !errors.positions_lost => {
                Some(format!("no tag selects `{name}`; add `#[overlay(tag = 1)]`, or `#[overlay(other)]`"))
            }
            (_, true) if has_other => {
                Some(format!("`{}` has an `other` variant already; give `{name}` a `tag`", item.label()))
            }
            (_, false) if name == "Unknown" => Some(
                "the generated enums have a variant `Unknown` of their own; rename this one, or mark it `other`"
                    .to_owned(),
            ),
            _ => None,
        };
        has_other |= is_other;
        if let Some(problem) = problem {
            errors.at(variant.ident.span(), problem);
        }
    }
}
