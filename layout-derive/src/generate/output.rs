//! The two scopes that generated code goes in.

use proc_macro2::TokenStream;
use quote::quote;

use super::adapters;
use crate::model::Item;

/// Code for the user's own scope, and code for a block in which `__p` is the hidden module.
#[derive(Default)]
pub struct Output {
    pub outside: TokenStream,
    pub inside: TokenStream,
}

impl Output {
    pub fn add(&mut self, other: Self) {
        self.outside.extend(other.outside);
        self.inside.extend(other.inside);
    }

    /// This after `earlier`.
    pub fn after(self, mut earlier: Self) -> Self {
        earlier.add(self);
        earlier
    }

    pub fn finish(self, item: &Item) -> TokenStream {
        let (Self { outside, inside }, krate) = (self, &item.krate);
        let (to_array, on_both) = (adapters::to_array(item), adapters::methods_on_both(item));
        quote! {
            #outside
            #[allow(
                dead_code, deprecated, long_running_const_eval, non_snake_case, private_bounds, private_interfaces, unreachable_patterns, unused_lifetimes, unused_mut, unused_parens,
                clippy::all, clippy::pedantic, clippy::nursery, rustdoc::broken_intra_doc_links,
            )]
            const _: () = {
                use #krate::__private as __p;
                #to_array #on_both #inside
            };
        }
    }
}
