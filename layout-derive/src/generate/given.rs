//! The impls of a variable record or a tagged union that differ where it has `given`.

use proc_macro2::TokenStream;
use quote::quote;

use super::generics::Subject;
use super::names::order_type;
use super::traits;
use crate::model::{Item, Kind};
use crate::tokens;

/// `Wire`'s shapes, which name the values that the item takes.
pub fn shapes(item: &Item) -> TokenStream {
    let shape = quote!(__p::Shape::of(__p::Type::Described(<Self as __p::Overlay>::LAYOUT)));
    if item.given.is_empty() {
        return quote!(const SHAPE: &'static __p::Shape = &#shape;);
    }
    let names = item.given.iter().map(|value| tokens::label(&value.name)).collect::<Vec<_>>().join(", ");
    quote! {
        const SHAPE: &'static __p::Shape = &#shape.given(#names);
        const LINK_SHAPE: &'static __p::Shape = &__p::Shape::of(Self::LINK).given(#names);
    }
}

/// `Wire`'s functions that parse, and what goes beside that impl. `body` reads the item with the values in `__given`.
pub fn parsers(item: &Item, marks: &TokenStream, body: &TokenStream) -> (TokenStream, TokenStream) {
    let inputs = quote!(__bytes: &[__p::primitive::u8], __cx: __p::Context);
    let output = quote!(__p::Result<(__p::primitive::usize, #marks), __p::Error>);
    if item.given.is_empty() {
        return (quote!(#[inline(always)] fn parse<__O: __p::ByteOrder>(#inputs) -> #output { #body }), quote!());
    }
    let (names, types): (Vec<_>, Vec<_>) = item.given.iter().map(|value| (&value.name, &value.ty)).unzip();
    let imports = quote!(
        #[allow(unused_imports)]
        use __p::{NotStashed as _, StashedBytes as _};
    );
    let inside = quote! {
        fn parse<__O: __p::ByteOrder>(#inputs) -> #output { __p::Err(__p::not_given(__cx)) }
        #[inline]
        fn parse_stashed<__O: __p::ByteOrder>(#inputs, __stash: __p::Stash) -> #output {
            #imports
            let __at = &mut 0;
            let __given = __Given { #(#names: (&__p::Stashed::<#types>(__p::PhantomData)).take(&__stash, __at).ok_or_else(|| __p::not_given(__cx))?),* };
            <Self as __p::WireWith<__Given>>::parse_with::<__O>(__bytes, __cx, __given)
        }
    };
    let (subject, vis, order) = (item.subject(), &item.vis, order_type(item.order, &quote!(__p::Unordered)));
    let (takes, with) = (subject.implements(quote!(__p::Takes)), subject.implements(quote!(__p::WireWith<__Given>)));
    let copy = traits::copy(&Subject { ty: quote!(__Given), generics: quote!(), clauses: quote!() });
    let entry = matches!(item.kind, Kind::Record(_)).then(|| {
        let doc = format!("Gives a `{}` the values that it takes from its parent, to be read or written on its own.", item.label);
        let inherent = subject.inherent();
        quote! {
            #inherent {
                #[doc = #doc] #[inline] #[must_use]
                #vis const fn given(#(#names: #types),*) -> __p::With<Self, #order> { __p::with(__Given { #(#names),* }) }
            }
        }
    });
    let beside = quote! {
        #vis struct __Given { #(pub #names: #types),* }
        #copy
        impl __p::Values for __Given {}
        #takes {
            type Args = __Given;
            type Reader = Self;
            #[inline]
            fn stash(__given: __Given) -> __p::Option<__p::Stash> {
                #imports
                let (mut __stash, __at) = (__p::Stash::EMPTY, &mut 0);
                #((&__p::Stashed::<#types>(__p::PhantomData)).put(&__given.#names, &mut __stash, __at)?;)*
                __p::Some(__stash)
            }
        }
        #with {
            #[inline(always)]
            fn parse_with<__O: __p::ByteOrder>(#inputs, __given: __Given) -> #output { #body }
        }
        #entry
    };
    (inside, beside)
}

/// The impls of the owned form. `own` and `emit` are the bodies of those functions.
pub fn owned_impls(
    item: &Item,
    subject: &Subject,
    (lifetime, marks): (&TokenStream, &TokenStream),
    own: &TokenStream,
    emit: &TokenStream,
) -> TokenStream {
    let imports = item.fields.iter().any(|field| field.ty.may_recurse() || field.framing().until().is_some()).then(|| {
        quote!(#[allow(unused_imports)] use __p::{HasForm as _, HasNoForm as _, HasNoUntil as _, HasUntil as _, NoOwnedForm as _, OwnedForm as _};)
    });
    let head = subject.implements(quote!(__p::OwnedAs<#lifetime, #marks>));
    let owning = quote!(#[inline] fn own<__O: __p::ByteOrder>(__value: __p::Parsed<#lifetime, #marks>, __cx: __p::Context) -> __p::Result<Self, __p::Error>);
    let emitting = |given: TokenStream| {
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn emit<__O: __p::ByteOrder, __F: __p::Filling>(&self, __out: &mut __p::Writer<'_, __F>, __cx: __p::Context #given) -> __p::Checked
        }
    };
    let plain = emitting(quote!());
    if item.given.is_empty() {
        return quote!(#imports #head { #owning { #own } #plain { #emit } });
    }
    let (form, told) = (
        subject.implements(quote!(__p::Form<#lifetime, __p::ByArgs, #marks, __Given>)),
        emitting(quote!(, __given: __Given)),
    );
    quote! {
        #imports
        #head { #owning { #own } #plain { __p::Err(__p::not_given(__cx)) } }
        #form { #owning { <Self as __p::OwnedAs<#lifetime, #marks>>::own::<__O>(__value, __cx) } #told { #emit } }
    }
}
