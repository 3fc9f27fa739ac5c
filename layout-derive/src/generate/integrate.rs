//! Hands each generated type to the macro that implements serde's, defmt's and arbitrary's traits.
//! Without those features nothing is written, so they cost no build time.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::accessors::Accessor;
use super::generics::Subject;
use crate::model::{Field, Form, Item, Member, Number};

const IS_ON: bool = cfg!(feature = "integrate");

/// The type, as the macro takes it.
fn header(Subject { ty, generics, clauses }: &Subject) -> TokenStream {
    quote!([#generics] [#clauses] #ty)
}

/// For a view or a word, whose one field is `storage`. It comes with defmt's format string and arguments.
pub fn fixed(item: &Item, subject: &Subject, storage: &str) -> Option<TokenStream> {
    if !IS_ON {
        return None;
    }
    let (storage, order) = (Ident::new(storage, proc_macro2::Span::call_site()), item.own_order());
    let (mut entries, mut arguments, bytes) = (Vec::new(), Vec::new(), quote!(__p::bytes_of(&__this.#storage)));
    for (index, field) in
        item.indexed().filter(|(_, field)| (!field.hidden || field.is_flattened()) && field.far().is_none())
    {
        let member = Member::of(item, index);
        let access = Accessor::new(item, &member, &order);
        let (position, value) = (access.position(), access.read(&bytes));
        let argument = match member.form {
            _ if member.is_bare() => value,
            _ if access.is_opaque()
                || field.digits().is_some()
                || matches!(member.form, Form::Tagged | Form::TaggedWord) =>
            {
                quote!(__p::log::Stored::<#position>(#bytes, __p::PhantomData))
            }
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
    let (text, header) = (format!("{} {{{{{} }}}}", item.label, entries.join(",")), header(subject));
    Some(quote!(__p::integrate! { fixed #header { __this #text #(#arguments)* } }))
}

/// For a `FooRef` or `FooMut` of a variable record, whose lifetime is `'a`.
pub fn variable(item: &Item, subject: &Subject, order: &TokenStream) -> Option<TokenStream> {
    IS_ON.then(|| {
        let (header, record) = (header(subject), item.ty());
        quote!(__p::integrate! { variable #header { #record, #order } })
    })
}

/// For the `FooRef` or `FooBits` of a tagged enum. `unknown` is its variant for other tags, and that one's second field.
pub fn tagged(
    item: &Item,
    subject: &Subject,
    unknown: &TokenStream,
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
        let header = header(subject);
        quote!(__p::integrate! { tagged #header { #unknown [#units] [#holders] } })
    })
}
