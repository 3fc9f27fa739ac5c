//! The plan of an item with parameters: each instance's own, and the known plan that all share.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::names::{generated_at, index, known_plan};
use super::room;
use super::runs::run_starts;
use crate::model::{Alias, Field, Item, Kind, LeafForm, Usage};
use crate::tokens;

/// The call that says what the parameters stand for.
pub fn arguments(item: &Item) -> TokenStream {
    let mut all = Vec::new();
    for name in &item.parameters.names {
        if item.parameters.types.contains(name) {
            all.extend(type_arguments(item, name));
        } else {
            all.push(quote!(__p::Argument::Number(#name as __p::primitive::i128)));
        }
    }
    quote!(.arguments(const { &[#(#all),*] }))
}

/// The parameter itself if a field has it, or else its associated types that fields have, or else a type that it is passed to.
fn type_arguments(item: &Item, name: &Ident) -> Vec<TokenStream> {
    let (mut associated, mut within, mut seen) = (Vec::new(), None, Vec::new());
    for field in &item.fields {
        let Some(leaf) = field.ty.usage.leaf() else { continue };
        let (ty, text) = (&leaf.ty, leaf.ty.to_string());
        if !tokens::mentions(ty, std::slice::from_ref(name)) || seen.contains(&text) {
            continue;
        }
        seen.push(text);
        let description = match &item.kind {
            Kind::Registers { .. } => quote!(<#ty as __p::BlockPart>::TYPE),
            _ if field.is_tagged_word() => quote!(__p::Type::Described(<#ty as __p::Overlay>::LAYOUT)),
            _ => quote!(<#ty as __p::Wire>::LINK),
        };
        match &leaf.form {
            LeafForm::Parameter => return vec![quote!(__p::Argument::Type(#description))],
            LeafForm::Associated(label) => associated.push(quote!(__p::Argument::Associated(#label, #description))),
            LeafForm::Within if tokens::mentions(ty, std::slice::from_ref(&item.name)) => {}
            LeafForm::Within => _ = within.get_or_insert(quote!(__p::Argument::Within(#description))),
        }
    }
    if associated.is_empty() { vec![within.unwrap_or(quote!(__p::Argument::Marker))] } else { associated }
}

/// The checks of one instance, as statements of its `LAYOUT`.
pub fn checks(item: &Item) -> TokenStream {
    let (mut checks, has_room) = (TokenStream::new(), matches!(item.kind, Kind::Record(_) | Kind::Union { .. }));
    for (position, field) in item.indexed() {
        let framed = super::framing::check(field, position, &quote!(Self::__LAYOUT)).into_iter();
        let (span, position) = (generated_at(field.ident.span()), index(position));
        checks.extend(quote_spanned!(span=> __p::check_field(Self::__PLAN, #position); #(#framed;)*));
        if has_room && field.is_sized_by_parameter() {
            let ty = field.field_type();
            checks.extend(
                quote_spanned!(span=> __p::check_room(Self::__PLAN, #position, __p::size_of::<__p::Room<#ty>>());),
            );
        }
        if let Some(tag) = field.tag_field() {
            checks.extend(quote_spanned!(generated_at(tag.span)=> __p::check_tag(Self::__LAYOUT, #position);));
        }
    }
    let span = generated_at(item.size.as_ref().map_or(item.name.span(), |size| size.span));
    checks.extend(quote_spanned!(span=> __p::check_item(Self::__PLAN);));
    for first in if has_room { run_starts(item) } else { Vec::new() } {
        let (room, first) = (room::of_run(item, first), index(first));
        checks.extend(quote_spanned!(span=> __p::check_total(Self::__PLAN, #first, __p::size_of::<#room>());));
    }
    checks
}

/// The known plan, from the code of each instance's, and the checks that report its faults where the item is declared.
pub fn known(item: &Item, rules: &TokenStream, specs: &[TokenStream]) -> (TokenStream, TokenStream) {
    let (name, krate, mut checks, mut known) = (known_plan(item), &item.krate, TokenStream::new(), Vec::new());
    for ((position, field), spec) in item.indexed().zip(specs) {
        let (spec, is_exact) = known_spec(item, field, spec);
        let (span, position) = (generated_at(field.ident.span()), index(position));
        if is_exact {
            checks.extend(quote_spanned!(span=> const _: () = _ = __p::check_field(#name, #position);));
        } else if item.abi().is_some() && field.is_sized_by_parameter() {
            checks.extend(quote_spanned!(span=> const _: () = __p::check_unpadded(#name, #position);));
        }
        known.push(spec);
    }
    let span = generated_at(item.size.as_ref().map_or(item.name.span(), |size| size.span));
    checks.extend(quote_spanned!(span=> const _: () = __p::check_item(#name);));
    let (rules, dropped) = without_parameters(item, rules);
    let broken = dropped.iter().any(|call| call == "pad_to" || call == "align").then(|| quote!(.broken()));
    let declaration = quote! {
        #[allow(dead_code, deprecated, non_upper_case_globals, long_running_const_eval, unused_parens, clippy::all, clippy::pedantic, clippy::nursery)]
        const #name: &#krate::__private::Plan = {
            use #krate::__private as __p;
            &__p::Plan::new(#rules #broken, [#(#known),*])
        };
    };
    (declaration, if item.broken { TokenStream::new() } else { checks })
}

/// A field's spec without all that names a parameter, and whether it still has the field's own place and width.
fn known_spec(item: &Item, field: &Field, spec: &TokenStream) -> (TokenStream, bool) {
    const PLACING: [&str; 7] = ["bits", "range", "pieces", "at", "align", "stride", "alias_of"];
    let (mut spec, dropped) = without_parameters(item, spec);
    let lies_on_unknown =
        matches!(field.alias(), Some(Alias::Of(path, ..)) if item.fields[path.index].ty.usage.decides_size());
    let is_moved = lies_on_unknown || dropped.iter().any(|call| PLACING.contains(&call.as_str()));
    let stand_in = match (&field.ty.usage, &field.ty.array) {
        (Usage::None, _) if !is_moved => None,
        _ if field.is_variable() => Some(quote!(&'static [__p::primitive::u8])),
        (Usage::Pointer, _) if !is_moved => Some(quote!(__p::Function)),
        (Usage::Type(_) | Usage::Const, None) if field.is_narrow() && !is_moved => Some(quote!(__p::primitive::u128)),
        (Usage::Const, Some((element, _))) if !item.parameters.are_in(element) && !item.is_block() && !is_moved => {
            Some(quote!([#element; 0]))
        }
        _ => Some(quote!(())),
    };
    if let Some(ty) = &stand_in {
        // The spec starts with `__p::Spec::new(..)`, whose arguments are its eighth token.
        let (name, calls) = (&field.label, spec.into_iter().skip(8));
        spec = quote!(__p::Spec::new(#name, <#ty as __p::Wire>::SHAPE) #(#calls)*);
    }
    for call in &dropped {
        spec.extend(match call.as_str() {
            "extent" => quote!(.extent(__p::Extent::Rest)),
            "when" => quote!(.when(&__p::Expr::Number(1))),
            "alias_of" => quote!(.alias()),
            _ => continue,
        });
    }
    let is_unsized = field.ty.usage.decides_size() && field.far().is_none() && (!field.is_narrow() || item.is_block());
    spec.extend((is_moved || (is_unsized && !field.is_variable())).then(|| quote!(.adrift())));
    (spec, stand_in.is_none())
}

/// A chain of calls without those that name a parameter, and the names of those.
fn without_parameters(item: &Item, chain: &TokenStream) -> (TokenStream, Vec<String>) {
    let (all, mut kept, mut dropped, mut at) = (tokens::trees(chain.clone()), TokenStream::new(), Vec::new(), 0);
    while at < all.len() {
        match &all[at..] {
            [dot, TokenTree::Ident(call), TokenTree::Group(arguments), ..]
                if tokens::is_punct(dot, '.') && item.parameters.are_in(&arguments.stream()) =>
            {
                dropped.push(call.to_string());
                at += 3;
            }
            _ => {
                kept.extend([all[at].clone()]);
                at += 1;
            }
        }
    }
    (kept, dropped)
}
