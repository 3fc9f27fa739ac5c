//! The enums that mirror a tagged enum: `FooRef`, `FooMut` and `FooBits`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::generics::{Subject, angled, where_clause};
use super::{integrate, traits};
use crate::model::{Field, Item, Kind};

/// The generated enums' variant for a tag that selects nothing, or a payload that does not fit.
pub fn unknown_name(item: &Item) -> Ident {
    let is_taken = item.fields.iter().any(|variant| variant.label == "Unknown");
    Ident::new(if is_taken { "Malformed" } else { "Unknown" }, Span::call_site())
}

/// One such enum.
pub struct Variants<'a> {
    pub item: &'a Item,
    pub name: &'a Ident,
    pub doc: String,
    /// What it holds for a variant that is no unit.
    pub payload: &'a dyn Fn(&Field) -> TokenStream,
    /// The name and the type of what its unknown variant holds beside the tag.
    pub rest: (&'static str, TokenStream),
}

impl Variants<'_> {
    fn borrows(&self) -> bool {
        !matches!(self.item.kind, Kind::TaggedWord)
    }

    pub fn subject(&self) -> Subject {
        self.item.generated(self.name, self.borrows())
    }

    pub fn declaration(&self) -> TokenStream {
        let Self { item, name, doc, payload, rest: (rest, rest_ty) } = self;
        let (vis, unknown, rest_doc) = (&item.vis, unknown_name(item), format!("All the union's {rest}."));
        let variants = item.fields.iter().map(|variant| {
            let (ident, docs) = (&variant.ident, &variant.docs);
            let fallback = docs.is_empty().then(|| format!("The variant `{}`.", variant.label)).into_iter();
            let payload = (!variant.is_unit()).then(|| payload(variant)).into_iter();
            quote!(#(#[doc = #fallback])* #(#[doc = #docs])* #ident #((#payload))*)
        });
        let (lifetime, order, own) =
            (self.borrows().then(|| quote!('a,)), item.parameter().into_iter(), item.generics_with_defaults());
        let (generics, clauses) =
            (angled(&quote!(#lifetime #(#order: __p::ByteOrder,)* #own)), where_clause(&item.clauses()));
        let rest = Ident::new(rest, Span::call_site());
        item.in_users_scope(quote! {
            #[doc = #doc]
            #[allow(dead_code, deprecated, non_camel_case_types, private_bounds, clippy::all, clippy::pedantic)]
            #vis enum #name #generics #clauses {
                #(#variants,)*
                /// No variant has this tag, or the one that has it does not fit.
                #unknown {
                    /// The tag.
                    tag: __p::primitive::i128,
                    #[doc = #rest_doc]
                    #rest: #rest_ty,
                },
            }
        })
    }

    /// The variants without a payload, and those with one.
    fn split(&self) -> (Vec<&Field>, Vec<&Field>) {
        self.item.fields.iter().partition(|variant| variant.is_unit())
    }

    /// The enum, where all its payloads have a trait.
    fn provided(&self, bound: &TokenStream) -> Subject {
        let payloads = self.split().1.into_iter().map(self.payload);
        self.subject().provided(&quote!(#(for<'__x> #payloads: __p::#bound,)*))
    }

    pub fn debug(&self) -> TokenStream {
        let ((units, holders), unknown, rest_label) = (self.split(), unknown_name(self.item), self.rest.0);
        let (unit_idents, idents) = (units.iter().map(|unit| &unit.ident), holders.iter().map(|holder| &holder.ident));
        let (unit_labels, labels) = (units.iter().map(|unit| &unit.label), holders.iter().map(|holder| &holder.label));
        let (head, unknown_label) = (self.provided(&quote!(Debug)).implements(quote!(__p::Debug)), unknown.to_string());
        let rest = Ident::new(rest_label, Span::call_site());
        quote! {
            #head {
                fn fmt(&self, __f: &mut __p::Formatter<'_>) -> __p::fmt::Result {
                    match self {
                        #(Self::#unit_idents => __f.write_str(#unit_labels),)*
                        #(Self::#idents(__payload) => __f.debug_tuple(#labels).field(__payload).finish(),)*
                        Self::#unknown { tag: __tag, #rest: __rest } => __f.debug_struct(#unknown_label).field("tag", __tag).field(#rest_label, __rest).finish(),
                    }
                }
            }
        }
    }

    /// `Debug`, `Copy`, `==` and the features' traits, each where all the payloads have it.
    pub fn value_traits(&self) -> TokenStream {
        let ((units, holders), unknown, rest) =
            (self.split(), unknown_name(self.item), Ident::new(self.rest.0, Span::call_site()));
        let (unit_idents, idents): (Vec<_>, Vec<_>) =
            (units.iter().map(|unit| &unit.ident).collect(), holders.iter().map(|holder| &holder.ident).collect());
        let (debug, copy) = (self.debug(), traits::copy(&self.provided(&quote!(Copy))));
        let equal = self.provided(&quote!(PartialEq)).implements(quote!(__p::PartialEq));
        let integrations = integrate::tagged(self.item, &self.subject(), &quote!(#unknown #rest), self.payload);
        quote! {
            #integrations #debug #copy
            #equal {
                fn eq(&self, __other: &Self) -> __p::primitive::bool {
                    match (self, __other) {
                        #((Self::#unit_idents, Self::#unit_idents) => true,)*
                        #((Self::#idents(__left), Self::#idents(__right)) => __p::PartialEq::eq(__left, __right),)*
                        (Self::#unknown { tag: __tag, #rest: __left }, Self::#unknown { tag: __other, #rest: __right }) => __tag == __other && __left == __right,
                        _ => false,
                    }
                }
            }
        }
    }
}
