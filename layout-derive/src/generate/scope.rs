//! Where an expression is evaluated, and how it reaches a field from there.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::accessors::Accessor;
use super::names::{copy_local, order_type, part_local, run_local};
use crate::model::{FieldPath, Item, Member};

/// Each run's bytes are in its local.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub item: &'a Item,
    /// The byte order that fields inherit.
    pub order: &'a TokenStream,
    /// Whether variable fields are those of the owned `self`, rather than parts of `__bytes`.
    pub owned: bool,
}

impl Scope<'_> {
    /// Whether the operand is read from the owned `self`.
    pub fn is_owned(self, path: &FieldPath) -> bool {
        self.owned && self.item.fields[path.index].is_variable()
    }

    pub fn operand(self, path: &FieldPath) -> TokenStream {
        let (field, inner) = (&self.item.fields[path.index], &path.inner);
        if !field.is_variable() {
            let member = Member::of(self.item, path.index);
            let (access, bytes) =
                (Accessor::new(self.item, &member, self.order), run_local(field.run).into_token_stream());
            let Accessor { ty, lens, .. } = &access;
            let value = match field.digits() {
                Some(_) => quote!(<#ty as __p::Convert>::get(#bytes, #lens)),
                None => access.read(&bytes),
            };
            return quote!(#value #(.#inner())*);
        }
        let (ident, part, ty, order) =
            (&field.ident, part_local(path.index), field.field_type(), order_type(field.order, self.order));
        let lent = quote!({
            #[allow(unused_imports)]
            use __p::NotLent as _;
            __p::Lent(__value).get()
        });
        match (self.owned, field.when().is_some()) {
            (true, _) if self.item.is_copied(path.index) => copy_local(path.index).into_token_stream(),
            (true, true) if field.ty.heap.is_some() && inner.is_empty() => {
                quote!(self.#ident.as_ref().map(|__value| #lent))
            }
            (true, false) if field.ty.heap.is_some() && inner.is_empty() => {
                quote!(({ let __value = &self.#ident; #lent }))
            }
            (true, true) if !inner.is_empty() => quote!(self.#ident.as_ref().map(|__value| __value #(.#inner)*)),
            (true, _) => quote!(self.#ident #(.#inner)*),
            (false, true) => quote!(#part.map(|__part| __part.open::<#ty, #order>(__bytes) #(.#inner())*)),
            (false, false) => quote!(#part.open::<#ty, #order>(__bytes) #(.#inner())*),
        }
    }
}
