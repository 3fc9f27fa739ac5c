//! The traits that several kinds of item implement alike.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::generics::Subject;
use super::names::order_type;
use crate::model::Item;

/// What gives a record `view` and its kin, directly or through `Ordered`.
pub fn record_impl(item: &Item) -> TokenStream {
    let order = order_type(item.order, &item.order_parameter);
    if !item.given.is_empty() {
        TokenStream::new()
    } else if item.is_generic() {
        let generic = item.subject().implements(quote!(__p::Generic));
        quote!(#generic {})
    } else {
        let record = item.subject().implements(quote!(__p::Record));
        quote!(#record { type Item = Self; type Order = #order; })
    }
}

/// `Copy` and `Clone`.
pub fn copy(subject: &Subject) -> TokenStream {
    let (copy, clone) = (subject.implements(quote!(__p::Copy)), subject.implements(quote!(__p::Clone)));
    quote! {
        #copy {}
        #clone {
            #[inline]
            fn clone(&self) -> Self { *self }
        }
    }
}

/// `Debug`, `==` and `Hash`, with these bodies. Their arguments are `__f`, `__other` and `__state`.
pub fn inspection(subject: &Subject, [debug, same, digest]: [TokenStream; 3]) -> TokenStream {
    let [for_debug, for_eq, for_partial_eq, for_hash] =
        [quote!(__p::Debug), quote!(__p::Eq), quote!(__p::PartialEq), quote!(__p::Hash)]
            .map(|name| subject.implements(name));
    quote! {
        #for_debug {
            #[inline]
            fn fmt(&self, __f: &mut __p::Formatter<'_>) -> __p::fmt::Result { #debug }
        }
        #for_eq {}
        #for_partial_eq {
            #[inline]
            fn eq(&self, __other: &Self) -> __p::primitive::bool { #same }
        }
        #for_hash {
            #[inline]
            fn hash<__H: __p::Hasher>(&self, __state: &mut __H) { #digest }
        }
    }
}

/// The standard traits of a view or a word, none of which needs code for each field.
pub fn std_traits(subject: &Subject, source: &TokenStream) -> TokenStream {
    let (copy, default) = (copy(subject), subject.implements(quote!(__p::Default)));
    let inspection = inspection(
        subject,
        [
            quote!(__p::Inspect::debug(self, __f)),
            quote!(__p::Inspect::same(self, __other)),
            quote!(__p::Inspect::digest(self, __state)),
        ],
    );
    quote! {
        #copy
        #default {
            #[inline]
            fn default() -> Self { <Self as __p::#source>::new() }
        }
        #inspection
    }
}

/// Declares a view or a word with parameters, whose one field is `storage`.
pub fn declare_generic(item: &Item, name: &Ident, doc: &str, storage: &TokenStream) -> TokenStream {
    let (vis, order, marker) = (&item.vis, item.parameter().map(|order| quote!(#order,)), item.marker());
    let (Subject { generics, clauses, .. }, declared, arguments) =
        (item.generated(name, false), item.generics_with_defaults(), item.arguments());
    item.in_users_scope(quote! {
        __p::declare_generic! {
            #[doc = #doc] #vis struct #name [#order #declared] [#generics] [#order #arguments] where [#clauses] { #marker, #storage }
        }
    })
}
