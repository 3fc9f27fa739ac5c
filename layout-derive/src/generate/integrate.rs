//! Hands each generated type to the macro that implements serde's, defmt's and arbitrary's traits.
//! Without those features nothing is written, so they cost no build time.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::accessors::Accessor;
use crate::model::{Field, Form, Item, Member, Number};

const IS_ON: bool = cfg!(feature = "integrate");

fn generics(item: &Item) -> Option<TokenStream> {
    item.parameter().map(|order| quote!(#order: __p::ByteOrder))
}

/// For a view or a word, whose one field is `storage`. It comes with defmt's format string and arguments.
pub fn fixed(item: &Item, ty: &TokenStream, storage: &str) -> Option<TokenStream> {
    if !IS_ON {
        return None;
    }
    let (storage, order) = (Ident::new(storage, proc_macro2::Span::call_site()), item.own_order());
    let (mut entries, mut arguments, bytes) = (Vec::new(), Vec::new(), quote!(__p::bytes_of(&__this.#storage)));
    for (index, field) in item.indexed().filter(|(_, field)| !field.hidden || field.is_flattened()) {
        let member = Member::of(item, index);
        let access = Accessor::new(item, &member, &order);
        let (position, value) = (access.position(), access.read(&bytes));
        let argument = match member.form {
            _ if member.is_bare() => value,
            Form::Tagged => quote!(__p::log::Stored::<#position>(#bytes, __p::PhantomData)),
            _ => quote!((&__p::log::Probe::<#position, _>::new(#value, #bytes)).logged()),
        };
        // A type in the string saves two bytes, but only that of a flag is sure to be what it is written as.
        entries.push(format!(
            " {}: {{{}}}",
            field.label,
            if member.number() == Some(Number::Flag) { "=bool" } else { "" }
        ));
        let name = format_ident!("__value{index}");
        arguments.push(quote!(#name(#argument)));
    }
    let (text, generics) = (format!("{} {{{{{} }}}}", item.label, entries.join(",")), generics(item));
    Some(quote!(__p::integrate! { fixed [#generics] #ty { __this #text #(#arguments)* } }))
}

/// For a `FooRef` or `FooMut` of a variable record, whose lifetime is `'a`.
pub fn variable(item: &Item, ty: &TokenStream, order: &TokenStream) -> Option<TokenStream> {
    let (generics, record) = (generics(item), item.ty());
    IS_ON.then(|| quote!(__p::integrate! { variable ['a, #generics] #ty { #record, #order } }))
}

/// For the `FooRef` of a tagged enum.
pub fn tagged(
    item: &Item,
    name: &Ident,
    unknown: &Ident,
    payload: &dyn Fn(&Field) -> TokenStream,
) -> Option<TokenStream> {
    IS_ON.then(|| {
        let (mut units, mut holders) = (TokenStream::new(), TokenStream::new());
        for variant in &item.fields {
            let (ident, label) = (&variant.ident, &variant.label);
            if variant.is_unit() {
                units.extend(quote!(#ident #label));
            } else {
                let payload = payload(variant);
                holders.extend(quote!(#ident #label #payload,));
            }
        }
        let (generics, order) = (generics(item), item.parameter().map(ToTokens::to_token_stream));
        quote!(__p::integrate! { tagged ['a, #generics] #name<'a, #order> { #unknown [#units] [#holders] } })
    })
}
