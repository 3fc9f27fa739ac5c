//! A variant with named fields, and the record that stands for them.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::generics::Subject;
use crate::model::{Field, Inline, Item};
use crate::tokens;

/// The record, which is derived in its turn.
pub fn declaration(item: &Item, variant: &Field) -> Option<TokenStream> {
    let (Inline { name, generics, keys, attributes, idents, types }, vis, krate) =
        (variant.inline()?, &item.vis, &item.krate);
    let doc = format!("The fields of `{}::{}`, as a record.", item.label, variant.label);
    Some(quote! {
        #[doc = #doc]
        #[derive(#krate::Overlay)]
        #[overlay(#keys)]
        #[__overlay_variant]
        #[allow(dead_code, missing_copy_implementations, missing_debug_implementations, missing_docs, non_camel_case_types, non_snake_case, clippy::all, clippy::pedantic, clippy::nursery)]
        #vis struct #name #generics { #(#attributes #vis #idents: #types,)* }
    })
}

/// The trait through which the enum encodes such fields, for references of the lifetime `'__r`.
pub fn emit_trait(lifetime: &TokenStream, types: &[TokenStream], given: &TokenStream) -> TokenStream {
    quote!(__p::EmitFields<#lifetime, (#(&'__r #types,)*), #given>)
}

/// That trait's impl, if the item is such a record. `subject` has the bounds of its owned form, and `emit` gives
/// the code that encodes `self`, from a call that does so again.
pub fn emit_impl(item: &Item, subject: &Subject, emit: &dyn Fn(&TokenStream) -> TokenStream) -> Option<TokenStream> {
    let (types, generics) = (item.inline.as_ref()?, &subject.generics);
    let lifetime = item.lifetime.as_ref().map_or_else(|| quote!('__a), |own| quote!(#own));
    let generics = if item.is_variable() { quote!('__r, #generics) } else { quote!('__r, #lifetime, #generics) };
    let given = item.given_type();
    let again =
        quote!(<Self as __p::EmitFields<#lifetime, _, _>>::emit_fields::<__O, _>(__fields, __out, __cx, __given));
    let head = Subject { generics, ..subject.provided(&quote!()) }.implements(emit_trait(&lifetime, types, &given));
    let body = tokens::substitute(emit(&again), &|rest| match rest {
        [TokenTree::Ident(this), dot, TokenTree::Ident(name), ..] if this == "self" && tokens::is_punct(dot, '.') => {
            let slot = syn::Index::from(item.fields.iter().position(|field| field.ident == *name)?);
            Some((quote!((*__fields.#slot)), 3))
        }
        _ => None,
    });
    Some(quote! {
        #head {
            #[inline(always)]
            fn emit_fields<__O: __p::ByteOrder, __F: __p::Filling>(__fields: (#(&'__r #types,)*), __out: &mut __p::Writer<'_, __F>, __cx: __p::Context, __given: #given) -> __p::Checked { #body }
        }
    })
}
