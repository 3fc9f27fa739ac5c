//! The traits that several kinds of item implement alike.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::order_type;
use crate::model::Item;

/// What gives a record `view` and its kin, directly or through `Ordered`.
pub fn record_impl(item: &Item) -> TokenStream {
    let (ty, order) = (item.any_ty(), order_type(item.order, &item.order_parameter));
    if item.is_generic() {
        quote!(impl __p::Generic for #ty {})
    } else {
        quote!(impl __p::Record for #ty { type Item = Self; type Order = #order; })
    }
}

/// The standard traits of a view or a word, none of which needs code for each field.
pub fn std_traits(generics: &Option<TokenStream>, ty: &TokenStream, source: &TokenStream) -> TokenStream {
    quote! {
        impl #generics __p::Copy for #ty {}
        impl #generics __p::Clone for #ty {
            #[inline]
            fn clone(&self) -> Self { *self }
        }
        impl #generics __p::Default for #ty {
            #[inline]
            fn default() -> Self { <Self as __p::#source>::new() }
        }
        impl #generics __p::Debug for #ty {
            #[inline]
            fn fmt(&self, __f: &mut __p::Formatter<'_>) -> __p::fmt::Result { __p::Inspect::debug(self, __f) }
        }
        impl #generics __p::Eq for #ty {}
        impl #generics __p::PartialEq for #ty {
            #[inline]
            fn eq(&self, __other: &Self) -> __p::primitive::bool { __p::Inspect::same(self, __other) }
        }
        impl #generics __p::Hash for #ty {
            #[inline]
            fn hash<__H: __p::Hasher>(&self, __state: &mut __H) { __p::Inspect::digest(self, __state) }
        }
    }
}
