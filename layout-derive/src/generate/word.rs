//! A bitfield word, and its `FooBits`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::accessors::Host;
use super::expr::Scope;
use super::output::Output;
use super::owned::{self, Binding};
use super::taken::Taken;
use super::{checks, integrate, members, plan, traits};
use crate::model::{Item, Member};

/// The width of the smallest integer that holds the word.
fn storage(bits: u32) -> u32 {
    bits.next_power_of_two().max(8)
}

fn integer(bits: u32) -> Ident {
    format_ident!("u{}", storage(bits))
}

pub fn generate(item: &Item, bits: u32) -> Output {
    let (name, vis, krate, word, int) =
        (&item.name, &item.vis, &item.krate, item.generated_name("Bits"), integer(bits));
    let doc = format!("The {bits} bits of a `{}`, with an accessor for each field.", item.label);
    let outside = quote!(#krate::__private::declare_word! { #[doc = #doc] #vis struct #word(#int) });

    let int = quote!(__p::primitive::#int);
    let binding = Binding {
        read: quote!(let __word = __p::get(__at, __bytes) as #int; let __run0 = __p::bytes_of(&__word);),
        write: quote!(let mut __word: #int = 0; let __run0 = __p::bytes_of_mut(&mut __word);),
        finish: quote!(__p::scatter(__word as _, __at, __bytes);),
    };
    let verify = checks::verify_method(Scope { item, order: &quote!(__O), owned: false }, &binding.read);
    let (plan, decode) = (plan::generate(item), owned::decode_impl(item, &binding));
    let std_traits = traits::std_traits(&None, &quote!(#word), &quote!(Word));
    let from_int = if bits == storage(bits) {
        quote! {
            impl __p::From<#int> for #word {
                #[inline]
                fn from(__bits: #int) -> Self { Self { bits: __bits } }
            }
        }
    } else {
        quote! {
            impl __p::TryFrom<#int> for #word {
                type Error = __p::Error;
                #[inline]
                fn try_from(__bits: #int) -> __p::Result<Self, __p::Error> { __p::word_from_bits(__bits) }
            }
        }
    };
    let integrations = integrate::fixed(item, &quote!(#word), "bits");
    let inside = quote! {
        #plan
        impl __p::Field for #name {
            const TYPE: __p::Type = __p::Type::Described(<Self as __p::Overlay>::LAYOUT);
            type Value<__O: __p::ByteOrder> = #word;
            #verify
        }
        impl __p::Word for #word { type Item = #name; type Int = #int; }
        impl __p::Primitive for #word { type Bytes = <#int as __p::Primitive>::Bytes; }
        impl __p::Direct for #word { type Store = __p::Scalar<Self>; type Class = __p::Opaque; }
        impl __p::From<#word> for #int {
            #[inline]
            fn from(__word: #word) -> Self { __word.bits }
        }
        #from_int #decode #std_traits #integrations
    };
    Output { outside, inside }
}

pub fn methods(item: &Item, bits: u32, members: &[Member], taken: &Taken) -> TokenStream {
    let (vis, word, int) = (&item.vis, item.generated_name("Bits"), integer(bits));
    let int = quote!(__p::primitive::#int);
    let (panics, check) = if bits == storage(bits) {
        (None, None)
    } else {
        let doc =
            format!("\n# Panics\n\nIf a bit above the lowest {bits} is set. `try_from_bits` returns an error instead.");
        let message =
            format!("the value does not fit in the {bits} bits of `{word}`; `try_from_bits` returns an error instead");
        (Some(quote!(#[doc = #doc] #[track_caller])), Some(quote!(if __bits >> #bits != 0 { __p::panic!(#message) })))
    };
    let library = taken.untaken(&[
            (
                "new",
                quote! {
                    /// The word with every `default` and `magic` in place, and zeros elsewhere.
                    #[inline] #[must_use]
                    #vis const fn new() -> Self { __p::new_word() }
                },
            ),
            (
                "from_bits",
                quote! {
                    /// The word with these bits.
                    #panics #[inline] #[must_use]
                    #vis const fn from_bits(__bits: #int) -> Self { #check Self { bits: __bits } }
                },
            ),
            (
                "try_from_bits",
                quote! {
                    /// The word with these bits, or an error if one above its width is set.
                    #[inline]
                    #vis const fn try_from_bits(__bits: #int) -> __p::Result<Self, __p::Error> { __p::word_from_bits(__bits) }
                },
            ),
            (
                "to_bits",
                quote! {
                    /// The bits.
                    #[inline] #[must_use]
                    #vis const fn to_bits(self) -> #int { self.bits }
                },
            ),
        ],
    );
    let accessors = members::accessors(item, members, Host::Word, taken);
    quote!(impl #word { #library #accessors })
}
