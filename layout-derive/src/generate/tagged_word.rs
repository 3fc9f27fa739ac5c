//! A tagged enum of words, and its `FooBits`.
//!
//! In the functions here `__P` is the position of the union in its word, and `__T` that of its tag.

use proc_macro2::TokenStream;
use quote::quote;

use super::generics::Subject;
use super::names::index;
use super::output::Output;
use super::variants::{Variants, unknown_name};
use super::{owned, plan, tags};
use crate::model::{Field, Item};

fn payload(variant: &Field) -> TokenStream {
    let ty = &variant.ty.outside;
    quote!(__p::ValueOf<#ty, __p::NativeEndian>)
}

/// The lens of a variant's word.
fn lens(position: usize) -> TokenStream {
    let position = index(position);
    quote!(<__p::In<__P, #position> as __p::Declared>::LENS)
}

pub fn generate(item: &Item) -> Output {
    let name = item.generated_name("Bits");
    let doc = format!("The selected variant of a `{}`, as its word.", item.label);
    let variants = Variants { item, name: &name, doc, payload: &payload, rest: ("bits", quote!(__p::primitive::u128)) };
    let (subject, traits) = (variants.subject(), variants.value_traits());
    let (bits, inherent, equal, hash) =
        (&subject.ty, subject.inherent(), subject.implements(quote!(__p::Eq)), hash(item));
    let (select, get, try_set) = (tags::select(item), get(item), try_set(item));
    let mut checks = TokenStream::new();
    for (position, variant) in item.indexed().filter(|(_, variant)| !variant.is_unit()) {
        let (source, lens, position) = (variant.as_trait("Field"), lens(position), index(position));
        checks.extend(quote!(#position => #source::verify::<__p::NativeEndian>(__bytes, #lens),));
    }
    let (for_hash, for_union) =
        (subject.implements(quote!(__p::Hash)), item.subject().implements(quote!(__p::TaggedWord)));
    let (decode, Subject { ty: own, generics, clauses }) = (decode(item, bits), item.subject());
    let inside = quote! {
        #traits
        #equal {}
        #for_hash {
            fn hash<__H: __p::Hasher>(&self, __state: &mut __H) { #hash }
        }
        #inherent {
            #[inline(always)]
            const fn __select(__tag: __p::primitive::i128) -> __p::primitive::usize { #select }
            #[doc(hidden)] #[inline(always)]
            pub const fn __get<__P: __p::Declared, __T: __p::Declared>(__bytes: &[__p::primitive::u8]) -> Self { #get }
            #[doc(hidden)] #[inline(always)]
            pub const fn __try_set<__P: __p::Declared, __T: __p::Declared>(self, __bytes: &mut [__p::primitive::u8]) -> __p::Checked { #try_set }
        }
        #for_union {
            type Bits = #bits;
            #[inline(always)]
            fn verify<__P: __p::Declared, __T: __p::Declared>(__bytes: &[__p::primitive::u8]) -> __p::Checked {
                match <#bits>::__select(__p::read_tag::<__T>(__bytes)) { #checks _ => __p::Ok(()) }
            }
        }
        #decode
        __p::in_no_record!([#generics] [#clauses] #own);
    };
    Output { outside: variants.declaration(), inside }.after(plan::generate(item))
}

fn hash(item: &Item) -> TokenStream {
    let (unknown, idents) =
        (unknown_name(item), item.fields.iter().filter(|variant| !variant.is_unit()).map(|variant| &variant.ident));
    quote! {
        __p::Hash::hash(&__p::discriminant(self), __state);
        match self {
            #(Self::#idents(__word) => __p::Hash::hash(__word, __state),)*
            Self::#unknown { tag: __tag, bits: __bits } => __p::Hash::hash(&(__tag, __bits), __state),
            _ => {}
        }
    }
}

fn get(item: &Item) -> TokenStream {
    let (unknown, mut arms) = (unknown_name(item), TokenStream::new());
    for (position, variant) in item.indexed() {
        let (ident, lens, position) = (&variant.ident, lens(position), index(position));
        let word = (!variant.is_unit()).then(|| quote!((__p::variant_at(#lens, __bytes))));
        arms.extend(quote!(#position => Self::#ident #word,));
    }
    quote! {
        let __tag = __p::read_tag::<__T>(__bytes);
        match Self::__select(__tag) { #arms _ => Self::#unknown { tag: __tag, bits: __p::get(__P::LENS, __bytes) } }
    }
}

/// Writes the payload, and then a tag that selects it. The tag may be an alias inside the union.
fn try_set(item: &Item) -> TokenStream {
    let (unknown, mut arms) = (unknown_name(item), TokenStream::new());
    for (position, variant) in item.indexed() {
        let (ident, lens, position) = (&variant.ident, lens(position), index(position));
        let (binding, write) = match variant.is_unit() {
            true => (None, quote!(__p::scatter(0, __P::LENS, __bytes);)),
            false => (Some(quote!((__word))), quote!(__p::put_variant::<__P, _>(#lens, __bytes, __word);)),
        };
        let otherwise = tags::Spellings::for_variant(item, variant).first(variant).unwrap_or(quote!({
            __p::scatter(__old, __P::LENS, __bytes);
            return __p::Err(__p::not_selected::<__P>(__present));
        }));
        let has_one_tag = matches!(variant.tags(), [only] if only.inclusive && only.start.as_ref().map(ToString::to_string) == only.end.as_ref().map(ToString::to_string));
        let tag = if has_one_tag {
            otherwise
        } else {
            quote!(match __p::read_tag::<__T>(__bytes) {
                __own if Self::__select(__own) == #position => __own,
                _ if Self::__select(__present) == #position => __present,
                _ => #otherwise,
            })
        };
        arms.extend(quote!(Self::#ident #binding => { #write #tag }));
    }
    quote! {
        let (__old, __present) = (__p::get(__P::LENS, __bytes), __p::read_tag::<__T>(__bytes));
        let __tag = match self {
            #arms
            Self::#unknown { tag: __tag, bits: __bits } => return __p::put_unknown::<__P, __T>(__bytes, __tag, __bits),
        };
        __p::write_tag::<__T>(__bytes, __tag);
        __p::Ok(())
    }
}

fn decode(item: &Item, bits: &TokenStream) -> TokenStream {
    let (mut loads, mut stores) = (TokenStream::new(), TokenStream::new());
    for (position, variant) in item.indexed() {
        let (ident, decode, lens, position) =
            (&variant.ident, owned::decode_trait(variant), lens(position), index(position));
        let first = tags::Spellings::for_variant(item, variant)
            .first(variant)
            .map_or(quote!(__p::None), |first| quote!(__p::Some(#first)));
        if variant.is_unit() {
            loads.extend(quote!(#position => __p::Ok(Self::#ident),));
            stores.extend(quote!(Self::#ident => (#position, #first),));
        } else {
            loads.extend(quote!(#position => #decode::load::<__p::NativeEndian>(__bytes, #lens).map(Self::#ident),));
            stores.extend(quote!(Self::#ident(__word) => { #decode::store::<__p::NativeEndian, __F>(__word, __bytes, #lens)?; (#position, #first) }));
        }
    }
    let head = item.subject().provided(&owned::bounds(item, &quote!('static))).implements(quote!(__p::DecodeVariant));
    quote! {
        #head {
            #[inline]
            fn load<__P: __p::Declared, __T: __p::Declared>(__bytes: &[__p::primitive::u8]) -> __p::Result<Self, __p::Error> {
                match <#bits>::__select(__p::read_tag::<__T>(__bytes)) { #loads _ => __p::Err(__p::selects_nothing::<__P, __T>(__bytes)) }
            }
            #[inline]
            fn store<__P: __p::Declared, __T: __p::Declared, __F: __p::Filling>(&self, __bytes: &mut [__p::primitive::u8]) -> __p::Checked {
                let (__variant, __first) = match self { #stores };
                if let (true, __p::Some(__first)) = (__F::FILLS && <#bits>::__select(__p::read_tag::<__T>(__bytes)) != __variant, __first) {
                    __p::write_tag::<__T>(__bytes, __first);
                }
                let __tag = __p::read_tag::<__T>(__bytes);
                if <#bits>::__select(__tag) == __variant { __p::Ok(()) } else { __p::Err(__p::not_selected::<__P>(__tag)) }
            }
        }
    }
}
