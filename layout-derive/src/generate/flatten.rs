//! Asks flattened fields' types for their members, and offers the item's own to its parents.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Span, TokenStream};
use quote::{TokenStreamExt, format_ident, quote};
use syn::Visibility;

use super::names::index;
use crate::lift;
use crate::model::{Item, Member};

/// Gives a parent the types of the fields that it can lift.
pub fn member_types(item: &Item) -> TokenStream {
    let mut impls = TokenStream::new();
    if item.is_variable() {
        return impls;
    }
    for (position, field) in item.indexed() {
        // A number travels by its name.
        let is_needed = field.is_flattened() || !(field.hidden || Member::of(item, position).is_bare());
        if is_needed && item.exposes(field) {
            let (position, ty) = (index(position), field.field_type());
            let member = item.subject().implements(quote!(__p::Member<#position>));
            impls.extend(quote!(#member { type Type = #ty; }));
        }
    }
    impls
}

/// Starts the chain of macro calls that ends in `__lift`, if any field is flattened.
pub fn call_children(item: &Item, source: &TokenStream) -> Option<TokenStream> {
    let (krate, mut first, mut others) = (&item.krate, None, TokenStream::new());
    for field in &item.fields {
        match field.flattened() {
            Some(child) if first.is_some() => others.extend(quote!([#child])),
            child => first = first.or(child),
        }
    }
    let first = first?;
    Some(quote!(#first! { #others [#krate::__private::lift] { #source } }))
}

/// Defines the macro that lists the members, under the item's own name.
pub fn define_macro(item: &Item, source: &TokenStream, members: &[Member]) -> TokenStream {
    let (name, vis) = (&item.name, &item.vis);
    let mut listed = TokenStream::new();
    for member in if item.is_variable() { &[] } else { members } {
        if item.exposes(&item.fields[member.path[0]]) {
            listed.append(lift::write(member));
        }
    }
    // An exported macro lands in the crate's root, so identical items in two modules need two names.
    let mut hasher = DefaultHasher::new();
    (format!("{:?}", Span::call_site()), source.to_string()).hash(&mut hasher);
    let unique = format_ident!("__overlay_{}_{:016x}", name, hasher.finish());
    let export = matches!(vis, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    quote! {
        #[doc(hidden)]
        #[allow(non_local_definitions, unused_macros)]
        #export
        macro_rules! #unique {
            ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* { #listed } } };
        }
        #[doc(hidden)]
        #[allow(unused_imports)]
        #vis use #unique as #name;
    }
}
