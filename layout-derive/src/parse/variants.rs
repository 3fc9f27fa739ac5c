//! Reads the variants of a tagged enum, and those of an enum of values.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{DataEnum, DeriveInput, Fields, Type};

use super::attrs::Attrs;
use super::draft::{Draft, Reader};
use super::inline;
use super::keys::{self, Key};
use crate::errors::Errors;
use crate::model::{Argument, Coding, Framing, Given, Selector, Value, Variant};
use crate::tokens::{self, Range};

/// All the variants, unless one is refused.
pub fn read_tagged(
    reader: &mut Reader<'_>,
    data: &DataEnum,
    input: &DeriveInput,
    outer: (&Attrs, &[Given]),
) -> Option<Vec<Draft>> {
    let mut drafts = Vec::new();
    for source in &data.variants {
        if let Some(draft) = variant(reader, source, input, outer) {
            drafts.push(draft);
        }
    }
    (drafts.len() == data.variants.len()).then_some(drafts)
}

/// All the values, unless one is refused.
pub fn read_values(reader: &mut Reader<'_>, data: &DataEnum) -> Option<Vec<Value>> {
    let mut values = Vec::new();
    for source in &data.variants {
        if let Some(value) = value(reader, source) {
            values.push(value);
        }
    }
    (values.len() == data.variants.len()).then_some(values)
}

fn variant(
    reader: &mut Reader<'_>,
    source: &syn::Variant,
    input: &DeriveInput,
    (outer, given): (&Attrs, &[Given]),
) -> Option<Draft> {
    let mut attrs = reader.attrs(&source.attrs, keys::VARIANT);
    let (name, is_named) = (attrs.name(Key::View, reader.errors), matches!(source.fields, Fields::Named(_)));
    if let (Some(name), false) = (&name, is_named) {
        reader
            .errors
            .at(name.span(), "`view` names the record of a variant with named fields, and this has none; remove it");
    } else if is_named && name.is_none() && !outer.has(Key::View) && tokens::is_among(&source.ident, &["Ref", "Mut"]) {
        let problem = format!(
            "`{}` names the enum's own view; give these fields' record another with `view = Name`",
            inline::record_name(input, source)
        );
        reader.errors.at(source.ident.span(), &problem);
        return None;
    }
    let unit: Type = syn::parse2(quote!(())).ok()?;
    let mut args = reader.args(&attrs);
    let record = match &source.fields {
        Fields::Named(fields) => {
            if let Some(span) = attrs.span(Key::Args) {
                reader.errors.at(span, "named fields read the enum's `given` values themselves; remove `args`");
            }
            let used = inline::values_used(fields, given);
            args = used.iter().map(|value| Argument::passing_on(value)).collect();
            Some(inline::read(source, fields, (&attrs, outer, &used), input, &reader.rewriter)?)
        }
        _ => None,
    };
    let payload = match &source.fields {
        Fields::Unit | Fields::Named(_) => record.as_ref().map_or(&unit, |(_, ty)| ty),
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
            let payload = fields.unnamed.first()?;
            if let Some(attribute) = payload.attrs.iter().find(|attribute| attribute.path().is_ident("overlay")) {
                reader.errors.on(attribute, "a payload takes no attributes; put it in a record, and them on its field");
            }
            &payload.ty
        }
        fields => {
            let name = &source.ident;
            let problem =
                format!("these fields need names for their accessors; write `{name} {{ first: .., second: .. }}`");
            reader.errors.on(fields, &problem);
            return None;
        }
    };
    let mut draft = reader.base(source.ident.clone(), &source.attrs, attrs, payload);
    let selector = match draft.attrs.value(Key::Tag) {
        Some(value) => Selector::Tags(tags(value, reader.errors)),
        None if draft.attrs.has(Key::Other) => Selector::Other,
        None => Selector::Tags(Vec::new()),
    };
    draft.variant = Some(Variant {
        selector,
        unit: matches!(source.fields, Fields::Unit),
        inline: record.map(|(inline, _)| inline),
        framing: Framing {
            coding: if args.is_empty() { Coding::Plain } else { Coding::Args(args) },
            ..Framing::default()
        },
    });
    Some(draft)
}

fn tags(value: &TokenStream, errors: &mut Errors) -> Vec<Range> {
    let mut tags = Vec::new();
    for part in tokens::split(value.clone(), '|') {
        // A macro's `$tag:pat` may stand for several.
        for pattern in tokens::split(tokens::join(&part), '|') {
            let pattern = tokens::join(&pattern);
            if matches!(tokens::single_ident(&pattern), Some(name) if name == "_") {
                errors.on(&pattern, "for a variant that takes every other tag, write `#[overlay(other)]`");
            } else {
                tags.push(tokens::range_or_single(&pattern));
            }
        }
    }
    tags
}

/// Each variant of the enum `item` has either tags or `other`, and only one has that.
pub fn check_selectors(drafts: &[Draft], item: &str, errors: &mut Errors) {
    let mut has_other = false;
    for draft in drafts {
        let (name, is_other) = (&draft.label, draft.attrs.has(Key::Other));
        let follows_other = has_other;
        has_other |= is_other;
        let problem = match (draft.attrs.has(Key::Tag), is_other) {
            _ if draft.variant.is_none() => return,
            (true, true) => format!("`{name}` takes every other tag, so it lists none; remove `tag` or `other`"),
            (false, false) if !errors.positions_lost => {
                format!("no tag selects `{name}`; add `#[overlay(tag = 1)]`, or `#[overlay(other)]`")
            }
            (_, true) if follows_other => format!("`{item}` has an `other` variant already; give `{name}` a `tag`"),
            (_, false) if name == "Unknown" => {
                "the generated enums have a variant `Unknown` of their own; rename this one, or mark it `other`"
                    .to_owned()
            }
            _ => continue,
        };
        errors.at(draft.ident.span(), &problem);
    }
}

fn value(reader: &mut Reader<'_>, source: &syn::Variant) -> Option<Value> {
    let (attrs, ident) = (reader.attrs(&source.attrs, keys::VALUE), source.ident.clone());
    let is_other = attrs.has(Key::Other);
    let other = match &source.fields {
        Fields::Unit if !is_other => None,
        Fields::Unnamed(fields) if is_other && fields.unnamed.len() == 1 => {
            Some(fields.unnamed.first()?.ty.to_token_stream())
        }
        _ if is_other => {
            let problem = format!("the `other` variant keeps the number that it was read from; write `{ident}(u8)`");
            reader.errors.at(ident.span(), &problem);
            return None;
        }
        fields => {
            reader.errors.on(fields, "a named value holds no data; mark this variant `#[overlay(other)]` to keep unknown numbers, or the enum `#[overlay(tagged)]` for a union");
            return None;
        }
    };
    let discriminant =
        source.discriminant.as_ref().map(|(_, value)| reader.rewriter.apply(value.to_token_stream(), "static"));
    Some(Value { ident, c_name: attrs.c_name(), discriminant, other })
}
