//! Reads a variant with named fields, which stands for a record of those.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Data, DeriveInput, FieldsNamed, Type};

use super::attrs::Attrs;
use super::keys::Key;
use super::parameters;
use crate::model::{Given, Inline};
use crate::tokens::{self, Rewriter};

/// The name of a variant's record, unless `view` gives another.
pub fn record_name(input: &DeriveInput, variant: &syn::Variant) -> Ident {
    format_ident!("{}{}", input.ident, tokens::label(&variant.ident), span = variant.ident.span())
}

/// The enum's values that the fields' attributes name.
pub fn values_used<'a>(fields: &FieldsNamed, given: &'a [Given]) -> Vec<&'a Given> {
    let attributes = fields.named.iter().flat_map(|field| &field.attrs).filter(|one| one.path().is_ident("overlay"));
    let (text, mut used) = (quote!(#(#attributes)*), Vec::new());
    for value in given {
        let is_hidden = fields.named.iter().any(|field| field.ident.as_ref() == Some(&value.name));
        used.extend((!is_hidden && tokens::mentions(&text, std::slice::from_ref(&value.name))).then_some(value));
    }
    used
}

/// The record and its type. `own` are the variant's keys, and `outer` those of the enum `input`.
pub fn read(
    variant: &syn::Variant,
    fields: &FieldsNamed,
    (own, outer, given): (&Attrs, &Attrs, &[&Given]),
    input: &DeriveInput,
    rewriter: &Rewriter<'_>,
) -> Option<(Inline, Type)> {
    // In a type `Self` must go on meaning the enum. In an attribute it is the record, as in `len - Self::SIZE`.
    let lifetime = rewriter.lifetime.map_or_else(String::new, |lifetime| lifetime.ident.to_string());
    let moved = |tokens: TokenStream| rewriter.apply(tokens, if lifetime.is_empty() { "static" } else { &lifetime });
    let (mut attributes, mut idents, mut types) = (Vec::new(), Vec::new(), Vec::new());
    for field in &fields.named {
        let kept = field.attrs.iter().filter(|kept| kept.path().is_ident("overlay") || kept.path().is_ident("doc"));
        attributes.push(quote!(#(#kept)*));
        idents.extend(field.ident.clone());
        types.push(moved(field.ty.to_token_stream()));
    }
    let mut keys = TokenStream::new();
    for key in [Key::Crate, Key::Endian, Key::Abi, Key::Pack, Key::Packed] {
        let (attrs, name) = (if own.has(key) { own } else { outer }, format_ident!("{}", key.name()));
        let value = attrs.value(key).into_iter();
        keys.extend(attrs.has(key).then(|| quote!(#name #(= #value)*,)));
    }
    let values = given.iter().map(|Given { name, ty }| quote!(#name: #ty));
    keys.extend((!given.is_empty()).then(|| quote!(given = [#(#values),*],)));
    // The enum has reported that it lacks an order.
    keys.extend((!own.has(Key::Endian) && !outer.has_any(&[Key::Endian, Key::Abi])).then(|| quote!(endian = native)));
    let name = own.value(Key::View).and_then(tokens::single_ident).unwrap_or_else(|| record_name(input, variant));
    let (arguments, generics) = parameters::used_in(&quote!(#(#attributes #types,)*), &input.generics);
    let ty = syn::parse2(quote!(#name #arguments)).ok()?;
    Some((Inline { name, generics, keys, attributes, idents, types }, ty))
}

/// The types of the fields, if the item is such a record.
pub fn declared_types(input: &DeriveInput) -> Option<Vec<TokenStream>> {
    let is_inline = input.attrs.iter().any(|attribute| attribute.path().is_ident("__overlay_variant"));
    let (Data::Struct(data), true) = (&input.data, is_inline) else { return None };
    Some(data.fields.iter().map(|field| field.ty.to_token_stream()).collect())
}
