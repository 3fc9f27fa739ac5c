//! A bitfield word, and its `FooBits`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::accessors::Host;
use super::generics::Subject;
use super::output::Output;
use super::owned::{self, Binding};
use super::scope::Scope;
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
    let (ty, vis, krate, name, int) = (item.ty(), &item.vis, &item.krate, item.generated_name("Bits"), integer(bits));
    let doc = format!("The {bits} bits of a `{}`, with an accessor for each field.", item.label);
    let outside = match item.has_parameters() {
        true => traits::declare_generic(item, &name, &doc, &quote!(bits: __p::primitive::#int)),
        false => quote!(#krate::__private::declare_word! { #[doc = #doc] #vis struct #name(#int) }),
    };

    let (int, subject, phantom) = (quote!(__p::primitive::#int), item.generated(&name, false), item.marker_field());
    let binding = Binding {
        read: quote!(let __word = __p::get(__at, __bytes) as #int; let __run0 = __p::bytes_of(&__word);),
        write: quote!(let mut __word: #int = 0; let __run0 = __p::bytes_of_mut(&mut __word);),
        finish: quote!(__p::scatter(__word as _, __at, __bytes);),
    };
    let verify = checks::verify_method(Scope { item, order: &quote!(__O), owned: false }, &binding.read);
    let (decode, std_traits) = (owned::decode_impl(item, &binding), traits::std_traits(&subject, &quote!(Word)));
    let from_int = if bits == storage(bits) {
        let from = subject.implements(quote!(__p::From<#int>));
        quote! {
            #from {
                #[inline]
                fn from(__bits: #int) -> Self { Self { bits: __bits, #phantom } }
            }
        }
    } else {
        let try_from = subject.implements(quote!(__p::TryFrom<#int>));
        quote! {
            #try_from {
                type Error = __p::Error;
                #[inline]
                fn try_from(__bits: #int) -> __p::Result<Self, __p::Error> { __p::word_from_bits(__bits) }
            }
        }
    };
    let (integrations, word, size) = (integrate::fixed(item, &subject, "bits"), &subject.ty, bits.div_ceil(8) as usize);
    let [for_word, for_primitive, for_direct] =
        [quote!(__p::Word), quote!(__p::Primitive), quote!(__p::Direct)].map(|name| subject.implements(name));
    let for_field = item.subject().implements(quote!(__p::Field));
    let into_int = Subject { ty: int.clone(), ..item.subject() }.implements(quote!(__p::From<#word>));
    let class = if bits > 64 { quote!(WideWord) } else { quote!(Opaque) };
    let inside = quote! {
        #for_field {
            const TYPE: __p::Type = __p::Type::Described(<Self as __p::Overlay>::LAYOUT);
            type Value<__O: __p::ByteOrder> = #word;
            #verify
        }
        #for_word { type Item = #ty; type Int = #int; }
        #for_primitive { type Bytes = [__p::primitive::u8; #size]; }
        #for_direct { type Store = __p::Scalar<Self>; type Class = __p::#class; }
        #into_int {
            #[inline]
            fn from(__word: #word) -> Self { __word.bits }
        }
        #from_int #decode #std_traits #integrations
    };
    Output { outside, inside }.after(plan::generate(item))
}

pub fn methods(item: &Item, bits: u32, members: &[Member], taken: &Taken) -> TokenStream {
    let (vis, word, int) = (&item.vis, item.generated_name("Bits"), integer(bits));
    let (int, phantom) = (quote!(__p::primitive::#int), item.marker_field());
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
                    #vis const fn from_bits(__bits: #int) -> Self { #check Self { bits: __bits, #phantom } }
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
    let inherent = item.generated(&word, false).inherent();
    quote!(#inherent { #library #accessors })
}
